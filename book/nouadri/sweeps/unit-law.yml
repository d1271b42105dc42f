chapter: nouadri/unit-law
over:
  alphas: [0.3, 0.5, 1.2]
  sizes: [20, 30, 50, 100, 150]
rates: [0.7]
