chapter: guide/atlas
over:
  alphas: [0.1, 0.5, 1.5, 5.0, 20.0]
  sizes: [5, 10, 20, 50, 100, 500]
