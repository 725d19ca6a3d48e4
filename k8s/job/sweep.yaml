name: first-sweep
p: [0, 0.25, 0.5, 1]
particles: 20000
replicates: 4
times: [1, 2, 3]
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
