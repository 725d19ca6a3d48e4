# A rule for speeds, in the manner of Tosin and Zanella (arXiv:1807.11476), with two controls: one steers a vehicle
# toward its leader's speed, and the other toward a set speed.
solver: homogeneous
rho: 0.4
p: [0, 0.5]
sigma2: 0.001
times: [30, 40]
particles: 50_000
parameters:
  m: 2                 # how fast the chance of a free road falls with the density
  gamma: 0.01          # the strength of one interaction
  cost: 0.005          # the cost of the control
  align: [1, 0]        # 1 steers toward the leader, and 0 toward the target
  target: 0.6
rule:
  state: speed
  let:
    free: (1 - rho)^m
    c: theta * gamma^2 / (cost + gamma^2)
    goal: if(align, v_lead, target)
    spread: sqrt(max(0, (1 + gamma) * v * (1 - v) - gamma / 4))    # no noise near 0 and 1, so v stays between them
  next: v + (1 - c) * gamma * (free + free * (1 - free) * v_lead - v) + c * (goal - v) + spread * eta
