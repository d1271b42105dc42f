oukaci/model:
  far: {alphas: [0.2, 0.6, 20], alpha: 0.3, lam: 250, replications: 500}
  single: {alphas: [0.5], replications: 500}
oukaci/inference:
  far: {data: carbon_fibres, unit: 1, a0: 0, b0: 0, a1: 20, b1: 2, level: 0.8, time: 1.2, draws: 300}
oukaci/bayes-estimation:
  far: {alpha: 12, lam: 20, sizes: [5, 15], second_alpha: 1, second_lam: 40, second_n: 15, draws: 500, replications: 100}
  single: {sizes: [20], second_n: 20, draws: 500, replications: 100}
oukaci/bayes-study:
  far: {alphas: [0.2, 40], sizes: [8, 25], lam: 30, level: 0.8, focus_alpha: 0.4, focus_n: 8, replications: 60}
  single: {alphas: [2], sizes: [15], focus_n: 10, replications: 60}
