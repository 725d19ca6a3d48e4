# Light traffic keeps arriving at a queue on an open road. Vehicles leave at the end, and the start is fed with its initial state.
# With look-ahead the back of the queue can move upstream, as it does in the first-order model.
solver: [kinetic, first-order]
scheme: look-ahead
p: [0, 0.5]
road: {from: -4, to: 4, boundary: open}
initial:
  - {from: -4, to: 0, rho: 0.15}
  - {from: 0, to: 4, rho: 0.5}
headway: equilibrium
particles: 40_000
cells: 200
mesh_check: true
times: [2, 4, 6]
