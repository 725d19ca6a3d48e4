# Figure 10: the kinetic model against the second-order one. A knudsen of 2 gives the source term as the paper prints it.
cases:
  - {solver: kinetic}
  - {solver: second-order}
  - {solver: second-order, knudsen: 2}
p: 0.5
mu: 1
epsilon: [0.001, 0.01]
a: 30
sigma2: 0
cells: 50
particles: 100000
replicates: 4
times: 2
road: {from: -1, to: 1, boundary: periodic}
initial:
  - {from: -1, to: 0, rho: 0.8, headway: {min: 0, max: 5}}
  - {from: 0, to: 1, rho: 0.2, headway: {min: 0, max: 10}}
