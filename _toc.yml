format: jb-book
root: book/index
parts:
  - caption: Primer
    chapters:
      - file: book/primer/lifetimes
      - file: book/primer/censoring
      - file: book/primer/likelihood
      - file: book/primer/simulation
  - caption: The generalized Rayleigh law
    chapters:
      - file: book/rayleigh/tools
      - file: book/rayleigh/distribution
      - file: book/rayleigh/estimators
      - file: book/rayleigh/simulation
      - file: book/rayleigh/beyond
      - file: book/rayleigh/annexes
  - caption: The Weibull law
    chapters:
      - file: book/morice/estimation
      - file: book/morice/known-shape
      - file: book/morice/censored-tests
      - file: book/morice/annex
  - caption: The two-parameter exponential
    chapters:
      - file: book/exponential/foundations
      - file: book/exponential/estimators
      - file: book/exponential/order-statistics
      - file: book/exponential/prediction
      - file: book/exponential/exact-inference
      - file: book/exponential/simulation
      - file: book/exponential/applications
  - caption: The generalized exponential
    chapters:
      - file: book/oukaci/model
      - file: book/oukaci/inference
      - file: book/oukaci/bayes-estimation
      - file: book/oukaci/bayes-study
  - caption: Three newer laws and their tests
    chapters:
      - file: book/nouadri/estimators
      - file: book/nouadri/chi-square-tests
      - file: book/nouadri/unit-law
      - file: book/nouadri/unit-law-levels
      - file: book/nouadri/unit-law-data
      - file: book/nouadri/weighted-nd
      - file: book/nouadri/weighted-nd-data
      - file: book/nouadri/nadarajah-haghighi
      - file: book/nouadri/nadarajah-haghighi-data
      - file: book/nouadri/tests-on-data
      - file: book/nouadri/power
      - file: book/nouadri/censored-test
  - caption: Guides
    chapters:
      - file: book/guide/atlas
      - file: book/guide/choosing
      - file: book/guide/own-data
      - file: book/guide/field-data
      - file: book/guide/intervals
      - file: book/guide/new-family
      - file: book/guide/course
  - caption: Reference
    chapters:
      - file: book/reference/ledger
      - file: book/reference/corrections
      - file: book/reference/map
      - file: book/reference/laws
      - file: book/reference/data
      - file: book/reference/notation
      - file: book/reference/glossary
      - file: book/reference/install
      - file: book/reference/library
      - file: book/reference/api
      - file: book/reference/commands
      - file: book/reference/bibliography
