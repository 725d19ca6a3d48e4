road: {from: -2, to: 3, boundary: open}
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
scheme: look-ahead
p: 0.5
epsilon: 1e-4
particles: 200
cells: 5
times: [0.05, 20]
replicates: 1
