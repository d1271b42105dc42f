chapter: morice/annex
over:
  sizes: [5, 10, 20, 40, 50, 100]
