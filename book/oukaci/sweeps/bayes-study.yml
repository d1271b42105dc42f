chapter: oukaci/bayes-study
over:
  alphas: [0.5, 1.0, 2.5, 5.0, 10.0]
  sizes: [10, 20, 50, 100]
