chapter: nouadri/estimators
over:
  sizes: [20, 50, 150]
