# Figures 4b and 7a: speed variance and flux from an empty road to a jam.
solver: equilibrium
p: [0, 0.25, 0.5, 1]
a: 10
rho: {from: 0.01, to: 1, step: 0.01}
