initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
p: 0.5
epsilon: 1e-6
particles: 240
cells: 6
times: [0.05, 10]
replicates: 1
