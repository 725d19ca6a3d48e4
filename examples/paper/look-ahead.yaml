# Figures 8e and 8f: both schemes in the limit of instant relaxation, on finer and finer cells.
solver: [kinetic, first-order]
scheme: [local, look-ahead]
cells: [50, 100, 200, 400]
p: 0.5
epsilon: 0.01
knudsen: 0
particles: 100000
replicates: 2
times: 3
road: {from: -4, to: 4, boundary: periodic}
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
