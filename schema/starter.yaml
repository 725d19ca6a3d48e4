# What does a share p of assisted interactions do to speed variance and flux?
# 'ftl plan' on this file shows the grid and its cost; 'ftl run' computes it.

# Every axis takes one value, a list such as [0.1, 1], or a range. The sweep is their product.
solver: kinetic                    # or homogeneous, equilibrium, fokker-planck, first-order, second-order
p: {from: 0, to: 1, step: 0.25}    # the share with assistance; keep 0, which the effects are measured against
mu: 1                              # 1 keeps a safety distance, 0 only aligns speeds
epsilon: 0.01                      # sets a, nu, sigma2 and knudsen, each of which can also be given
# epsilon: {from: 1e-4, to: 1e-2, count: 3, scale: log}
particles: 100_000                 # simulated vehicles in a run
cells: 200
mesh_check: true                   # also runs on coarser meshes, so that the intervals include the mesh's error

road: {from: -4, to: 4, boundary: periodic}    # or boundary: open

# The blocks of road that start occupied. For a uniform density, and for solvers with no road, write rho: 0.3 instead.
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}

times: [1, 2, 3]                   # when to observe
replicates: 4                      # independent runs of each point, which give the error bars
# replicates: {statistic: speed_variance, relative_error: 0.01, min: 4, max: 256}
seed: 1                            # the same spec and seed give the same bytes

# For an input that nobody knows exactly, give a distribution. The report then says which input matters most.
# mu: {uniform: [0.1, 1]}          # or {log_uniform: [0.1, 1]}, or {normal: [0.5, 0.1]}
# samples: 64

# For points that are no product of axes, list them, or name a CSV file with a column for each axis.
# cases:
#   - {mu: 0.1, cells: 200}
#   - {mu: 1, cells: 400}
