# A fifth of the interactions are assisted on a ring road. Nobody knows the density, mu or a exactly.
# How sure is the cut in speed variance, and which of the three is worth measuring better?
name: sensitivity
solver: kinetic
p: [0, 0.2]
rho: {uniform: [0.2, 0.5]}
a: {log_uniform: [5, 20]}
mu: {normal: [0.5, 0.1]}    # mean and standard deviation
samples: 128                # double it later: only the new half is computed
replicates: 1               # the errors come from the samples
particles: 20_000
cells: 20                   # no mesh_check: the ring starts uniform, so there is no profile to resolve
times: [1, 2, 3]
road: {from: -4, to: 4, boundary: periodic}
