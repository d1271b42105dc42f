chapter: exponential/exact-inference
over:
  sizes: [5, 10, 20, 50]
