solver: fokker-planck
rho: 0.3
p: 0.5
headway: {min: 1, max: 1.5}
times: [1e-5, 1e-4, 10]
