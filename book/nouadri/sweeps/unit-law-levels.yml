chapter: nouadri/unit-law-levels
over:
  alphas: [0.5, 1.2]
  sizes: [20, 30, 50, 100, 150]
nh_sizes: [40]
