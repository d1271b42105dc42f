guide/atlas:
  far: {families: [nadarajah_haghighi, weibull], alphas: [0.3, 12], sizes: [7, 1000], replications: 20}
  single: {families: [nadarajah_haghighi], alphas: [20], sizes: [15], replications: 50}
guide/choosing:
  far: {families: [weibull, log_logistic], alphas: [0.2, 15], sizes: [6, 300], share: 0.4, replications: 20}
  single: {families: [nadarajah_haghighi], alphas: [4], sizes: [12], replications: 30}
guide/own-data:
  far: {families: [exponential, lognormal], method: mle, times: [10, 50000], level: 0.5}
  single: {families: [gamma], times: [3000]}
guide/intervals:
  far: {shape: 0.4, sizes: [4, 200], failing: 0.9, level: 0.5, replications: 10}
  single: {sizes: [15], replications: 10}
guide/new-family:
  far: {alphas: [0.05, 5], sizes: [10, 300], replications: 20, n_jobs: 1}
  single: {alphas: [1], sizes: [25], replications: 20, n_jobs: 1}
guide/field-data:
  far: {shape: 6, n: 30, inspections: [3, 100], oldest: [0, 1200], replications: 20}
  single: {inspections: [5], oldest: [400], replications: 20}
