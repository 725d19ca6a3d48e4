# Speeds that jump, in the manner of Puppo, Semplice, Tosin and Visconti (Kinetic and Related Models, 2017).
# With probability 1 - rho a vehicle speeds up by one step. Otherwise it brakes to its leader's speed, if that is lower.
# The flux against rho is the fundamental diagram.
solver: homogeneous
rho: [0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9]
times: [15, 20]
particles: 20_000
speed: {min: 0, max: 0}    # all start at rest
parameters: {steps: [3, 4]}
rule:
  state: speed
  next: if(u < 1 - rho, min(v + 1 / steps, 1), min(v, v_lead))
