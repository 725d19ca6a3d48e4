# Figures 2b and 3b: the laws of headway and speed as the penetration rate grows.
solver: equilibrium
p: [0, 0.25, 0.5, 1]
a: 10
rho: 0.5
