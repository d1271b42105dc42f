chapter: nouadri/censored-test
over:
  sizes: [30, 100]
