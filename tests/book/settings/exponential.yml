exponential/foundations:
  far: {sizes: [3, 400], replications: 100, seed: 5}
  single: {sizes: [7], replications: 200}
exponential/estimators:
  far: {loc: -500, scale: 0.01, n: 3, replications: 200}
exponential/order-statistics:
  far: {removed: [40, 0, 0, 0, 0, 0, 9], failures: 2, level: 0.5, replications: 200}
  single: {removed: [0], failures: 30, replications: 200}
exponential/prediction:
  far: {n: 4, failures: 3, target: 4, level: 0.5, replications: 200}
exponential/exact-inference:
  far: {n: 60, failures: 59, level: 0.6, sizes: [2, 500], margin: 2.5, power: 0.6, replications: 200}
  single: {sizes: [7], replications: 200}
exponential/simulation:
  far: {scales: [0.01, 300], relative_loc: -40, sizes: [3, 12], replications: 200}
  single: {scales: [5], sizes: [8], replications: 200}
exponential/applications:
  far: {times: [0.5, 0.51, 0.52, 0.53, 9], running: 0, age: 0.1, level: 0.6, replications: 100}
  single: {times: [310, 355], running: 1, replications: 100}  # the shortest test with an estimate
