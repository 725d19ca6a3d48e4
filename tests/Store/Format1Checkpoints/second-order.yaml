solver: second-order
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
p: 0.5
knudsen: 2
cells: 60
times: [0.5, 2, 10000]
