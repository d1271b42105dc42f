nouadri/estimators:
  far: {shape: 0.4, sizes: [8, 400], replications: 40, checks: 2, seed: 3}
  single: {sizes: [20], replications: 40, checks: 1}
nouadri/chi-square-tests:
  far: {alpha: 30, n: 20, classes: 10, replications: 60, seed: 3}
nouadri/unit-law:
  far: {alphas: [20, 0.1], rates: [15], sizes: [6, 300], replications: 40, seed: 3}
  single: {alphas: [0.5], rates: [0.3], sizes: [20], replications: 40}
nouadri/unit-law-levels:
  far: {alphas: [20], sizes: [10, 300], classes: 12, nh_alpha: 10, nh_sizes: [10, 300], replications: 40}
  single: {alphas: [0.5], sizes: [20], nh_sizes: [15], replications: 40}
nouadri/unit-law-data:
  far: {replications: 20, seed: 3}
nouadri/weighted-nd:
  far: {alphas: [5], betas: [6], lams: [3], sizes: [6, 300], extra_sizes: [12], replications: 20}
  single: {alphas: [0.1], betas: [1.5], lams: [0.5], sizes: [20], extra_sizes: [20], replications: 20}
nouadri/weighted-nd-data:
  far: {replications: 20, seed: 3}
nouadri/nadarajah-haghighi:
  far: {alphas: [20], lam: 50, sizes: [6, 200], limit_alphas: [0.1, 50], replications: 30}
  single: {alphas: [0.2], sizes: [15], limit_alphas: [2], replications: 30}
nouadri/nadarajah-haghighi-data:
  far: {replications: 20, seed: 3}
nouadri/tests-on-data:
  far: {class_counts: [15, 30], replications: 99, seed: 3}
  single: {class_counts: [6], replications: 99}
nouadri/power:
  far: {sizes: [10, 200], classes: 15, class_counts: [5, 30], level: 0.4, replications: 30}
  single: {sizes: [30], class_counts: [8], replications: 30}
nouadri/censored-test:
  far: {sizes: [20, 200], censored_share: 0.7, classes: 12, replications: 30, seed: 3}
  single: {sizes: [30], replications: 30}
