chapter: guide/field-data
shape: 3
n: 60
inspections: [4, 10]
oldest: [300, 800]
replications: 30
