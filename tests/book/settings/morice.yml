morice/estimation:
  far: {shapes: [0.2, 50], sizes: [3, 300], large_n: 100, replications: 100}
  single: {shapes: [2], sizes: [15], large_n: 100, replications: 100}
morice/known-shape:
  far: {shape: 0.5, scale: 100, n: 1, level: 0.5, time: 900, bad: 0.05, good: 0.3, replications: 200}
morice/censored-tests:
  far: {shape: 0.4, scale: 3, groups: 2, group_size: 1, failures: 1, level: 0.5, replications: 200}
morice/annex:
  far: {scale: 8, n: 12, replications: 500}
  single: {sizes: [20], replications: 500}
