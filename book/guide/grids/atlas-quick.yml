chapter: guide/atlas
families: [weibull, nadarajah_haghighi]
alphas: 2
sizes: [15, 40]
replications: 100
