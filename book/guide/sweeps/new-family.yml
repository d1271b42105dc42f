chapter: guide/new-family
over:
  alphas: [0.5, 2.0]
  sizes: [10, 20, 50]
