# Figure 9c: the kinetic model on the same road. It shares runs with first-test.yaml.
solver: kinetic
p: [0, 0.05, 0.5, 1]
mu: 1
epsilon: 0.01
cells: 50
particles: 100000
replicates: 4
times: [1, 2, 3]
road: {from: -4, to: 4, boundary: periodic}
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
