name: too-long
road: {from: -4, to: 4, boundary: open}
initial: [{from: -4, to: -3.99, rho: 0.2}]
cases: [{particles: 20}, {particles: 200000, knudsen: 1e-9}]
replicates: 1
