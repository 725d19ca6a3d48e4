# A design made elsewhere: cases.csv is a Latin hypercube over mu and rho, with one case a row.
# Each case is crossed with the axes here, so it runs with and without assistance.
solver: homogeneous
cases: cases.csv
p: [0, 0.5]
particles: 20_000
times: 5
