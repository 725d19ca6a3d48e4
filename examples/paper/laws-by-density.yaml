# Figures 2a and 3a: the laws of headway and speed without control.
solver: equilibrium
p: 0
a: 10
rho: [0.3, 0.4, 0.5, 0.6]
