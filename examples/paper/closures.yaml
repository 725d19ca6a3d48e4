# Figures 2d, 3c, 4c and 7b: the simulated equilibrium against both closures.
solver: [homogeneous, equilibrium]
closure: [paper, finite-a]
p: 0.5
epsilon: 0.01
rho: [0.15, 0.2, 0.25, 0.3, 0.4, 0.6]
particles: 100000
replicates: 4
times: 100
