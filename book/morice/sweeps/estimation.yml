chapter: morice/estimation
over:
  shapes: [0.7, 1.7, 4.0]
  sizes: [10, 20, 50, 100]
