name: too-many
road: {from: -4, to: 4, boundary: open}
initial: [{from: -4, to: -3.99, rho: 0.2}]
cases: [{particles: 10}, {particles: 1000000, knudsen: 1e-8}]
replicates: 1
