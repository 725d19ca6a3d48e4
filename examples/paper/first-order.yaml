# Figures 9a and 9b: the first-order model at several penetration rates.
solver: first-order
p: [0, 0.05, 0.5, 1]
a: [1, 10]
cells: 400
times: 3
road: {from: -4, to: 4, boundary: periodic}
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
