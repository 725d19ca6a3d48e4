solver: homogeneous
rho: 0.3
p: 0.5
epsilon: 1e-6
particles: 301
times: [0.01, 0.1, 3]
replicates: 1
