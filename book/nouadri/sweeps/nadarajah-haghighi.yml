chapter: nouadri/nadarajah-haghighi
over:
  alphas: [0.2, 0.5, 2.0]
  sizes: [15, 25, 40, 80, 150]
limit_alphas: [1.0]
