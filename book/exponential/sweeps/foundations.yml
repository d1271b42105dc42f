chapter: exponential/foundations
over:
  sizes: [2, 10, 100]
