rayleigh/tools:
  far: {sizes: [7, 1500], replications: 50, seed: 3}
  single: {sizes: [9], replications: 200}
rayleigh/distribution:
  far: {alphas: [0.05, 40], lam: 0.002}
  single: {alphas: [7]}
rayleigh/estimators:
  far: {alpha: 0.2, lam: 40, n: 12, replications: 100, seed: 1}
rayleigh/simulation:
  far: {alphas: [0.1, 12], sizes: [6, 90], replications: 100}
  single: {alphas: [0.3], sizes: [15], replications: 200}
rayleigh/beyond:
  far: {alphas: [0.1, 12], sizes: [5, 200], jackknife_sizes: [5, 12], replications: 60}
  single: {alphas: [0.3], sizes: [60], jackknife_sizes: [25], replications: 60}
rayleigh/annexes:
  far: {alphas: [0.15, 40], n: 6, replications: 100, seed: 2}
  single: {alphas: [3], replications: 100}
