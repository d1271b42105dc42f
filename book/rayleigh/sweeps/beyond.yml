chapter: rayleigh/beyond
over:
  alphas: [0.25, 0.5, 1.0, 2.0, 2.5]
  sizes: [10, 30, 100]
jackknife_sizes: [10]
