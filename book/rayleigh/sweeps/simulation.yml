chapter: rayleigh/simulation
over:
  alphas: [0.25, 0.5, 1.0, 2.0, 2.5]
  sizes: [20, 50]
