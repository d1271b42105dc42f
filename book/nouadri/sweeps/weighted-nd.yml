chapter: nouadri/weighted-nd
over:
  alphas: [0.1, 0.3, 1.0]
  sizes: [20, 30, 50, 100, 150]
betas: [1.5]
lams: [0.5]
