# An assistant that leaves the driver alone while the headway is near the desired one. How much of the benefit is left?
# With band: 0 it is the paper's control.
solver: homogeneous
rho: 0.4
p: [0, 0.5]
times: [15, 20]
particles: 20_000
replicates: 8
parameters: {band: [0, 0.25, 0.5, 1]}
rule: tolerant.rule
