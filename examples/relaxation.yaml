# Uniform traffic that starts too close together. Assistance pulls the mean headway toward the desired one, here 5.44.
# The particles, their Fokker-Planck limit and its equilibrium stand side by side; the last two run once, with no noise.
solver: [homogeneous, fokker-planck, equilibrium]
p: [0, 0.2, 1]
rho: 0.3
headway: {min: 0, max: 4}
particles: 20_000
times: {from: 0, to: 20, step: 2}
