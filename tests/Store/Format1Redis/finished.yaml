solver: [kinetic, homogeneous, equilibrium, first-order]
rho: 0.3
p: [0, 0.5]
particles: 200
cells: 4
times: 1
replicates: 2
