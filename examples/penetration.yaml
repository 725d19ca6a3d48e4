# The paper's first road test: a light platoon runs into a denser one on a ring road.
# How much does each share p of assisted interactions cut the speed variance, and what happens to the flux?
name: penetration
solver: kinetic
p: {from: 0, to: 1, step: 0.25}
mu: [0.1, 1]    # the paper leaves this open
epsilon: [1e-2, 1e-3]
cells: 200
mesh_check: true    # the intervals then include the mesh's error
replicates: 4
times: {from: 0, to: 3, step: 0.1}    # enough to see the waves in the space-time diagrams
road: {from: -4, to: 4, boundary: periodic}
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
