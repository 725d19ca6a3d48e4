# Figures 5b and 5c: without control the particles never settle, so a simulated reduction depends on the time.
solver: [homogeneous, equilibrium]
p: [0, 0.5]
epsilon: 0.01
rho: 0.5
particles: 100000
replicates: 4
times: [10, 25, 50, 100, 150, 200]
