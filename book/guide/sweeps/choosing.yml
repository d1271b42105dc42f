chapter: guide/choosing
over:
  alphas: [0.5, 1.5, 4.0]
  sizes: [10, 30, 100]
