chapter: nouadri/power
over:
  sizes: [30, 100]
