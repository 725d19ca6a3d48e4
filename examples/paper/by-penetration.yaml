# Figures 4a and 5a: the speed variance, and its reduction from p = 0.
solver: equilibrium
p: {from: 0, to: 1, step: 0.05}
a: 10
rho: [0.2, 0.3, 0.5, 0.7]
