chapter: exponential/simulation
over:
  scales: [1.0, 2.0]
  sizes: [20, 50, 100, 200]
