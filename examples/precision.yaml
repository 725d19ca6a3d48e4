# Ask for an error bar in place of a count: each point gets replicates until the 95% interval of its
# variance reduction is within 5% of the value. The reduction is measured against p = 0, so p holds it.
solver: homogeneous
p: [0, 5%, 20%, 50%]
rho: [0.3, 0.5]
particles: 10_000
times: 5
replicates: {statistic: variance_reduction, relative_error: 5%, min: 4, max: 64}
