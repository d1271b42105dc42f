chapter: morice/annex
over:
  n: [5, 10, 20, 40, 50, 100]
