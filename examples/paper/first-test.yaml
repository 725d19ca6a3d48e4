# Figure 8a-d: the kinetic model against the first-order one.
cases:
  - {solver: kinetic, cells: 50}
  - {solver: first-order, cells: 400}
p: [0.05, 0.5]
mu: 1
epsilon: [0.0001, 0.01]
particles: 100000
replicates: 4
times: [1, 2, 3]
road: {from: -4, to: 4, boundary: periodic}
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
