chapter: guide/intervals
over:
  sizes: [10, 40]
