# Figure 1. With no noise every vehicle has the headway s_d(rho), so a sweep of rho traces v = s/(a+s).
solver: equilibrium
closure: finite-a
sigma2: 0
p: 1
a: [0.5, 1, 2]
rho: {from: 0.18, to: 1, count: 50, scale: log}
