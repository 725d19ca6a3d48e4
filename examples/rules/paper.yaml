# The paper's rule, written out. It gives the built-in rule's results, so change one term and see what that does.
# 'ftl plan' on this file tries the rule and shows the cost; 'ftl run' computes it.

rule:                              # or the name of a file that holds this map
  state: headway                   # a vehicle carries s and meets a leader with s_lead; or speed, with v and v_lead
  let:                             # each name may use those before it
    follow: 1 / (a + s) - 1 / (a + s_lead)
    target: mu * s_d + (1 - mu) * s_lead
    control: theta / (nu + 1) * (target - s - follow)    # theta is 1 with probability p, else 0
  next: s + follow + control + s * eta                   # eta is uniform, with mean 0 and variance sigma2
  # speed: s / (a + s)             # the speed of a headway
  # outside: discard               # where next is negative, keep the old headway; by default the run fails

# Expressions have + - * / ^, comparisons, sqrt exp log abs min max, and if(test, yes, no).
# They may also use the cell's density rho, a further draw u that is uniform on [0, 1), and names of your own:
# parameters: {strength: [1, 2]}   # each is an axis, and a column of the summary
# desired_headway: (1 / rho - 1)^2 # s_d

solver: kinetic                    # or homogeneous, with rho: 0.3 in place of initial
p: [0, 0.5, 1]                     # keep 0, which the effects are measured against
mu: 1
epsilon: 0.01                      # sets a, nu, sigma2 and knudsen
particles: 20_000
initial:
  - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
  - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}
times: [1, 2, 3]
