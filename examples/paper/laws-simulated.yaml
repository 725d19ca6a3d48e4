# Figure 2c: simulated headways against the paper's law, as epsilon falls.
solver: [homogeneous, equilibrium]
p: 0.5
epsilon: [0.001, 0.01, 0.1]
rho: 0.5
particles: 100000
replicates: 4
times: 20
