chapter: oukaci/bayes-estimation
over:
  sizes: [10, 50, 90]
