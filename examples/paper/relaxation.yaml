# Figure 6: how fast the headways settle, by particles and in the Fokker-Planck limit.
solver: [homogeneous, fokker-planck]
p: 0.5
mu: [0.1, 1]
epsilon: 0.01
rho: 0.3
headway: {min: 0, max: 4}
particles: 100000
replicates: 4
times: {from: 0, to: 50, step: 1}
