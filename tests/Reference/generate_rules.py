#!/usr/bin/python3
"""Independent solutions for equipped vehicles and for two other rules. Rewrites their tables beside this file.

Needs what generate.py needs.
"""
import numba
import numpy as np
from generate import HERE, collide, with_errors, write


@numba.njit(fastmath=True)
def equipped(n, rho, p, mu, eps, top, t, seed):
    """Uniform traffic in which a share p of the vehicles is always assisted, and the rest never."""
    np.random.seed(seed)
    a, s, fleet = eps**-0.5, top * np.random.random(n), round(p * n)
    for _ in range(round(t / eps)):
        before = s.copy()
        for i in range(n):
            if np.random.random() < rho:
                leader = before[np.random.randint(n)]
                s[i] = collide(before[i], leader, a, eps, 1.0 if i < fleet else 0.0, mu, (1 / rho - 1) ** 2)
    v = s / (a + s)
    return v.mean(), v.var(), v[:fleet].mean(), v[:fleet].var(), v[fleet:].mean(), v[fleet:].var()


def speed_rule(rho, p, m, gamma, cost, sigma2, target):
    """Exact stationary mean and variance of the speed rule in README.md, with its noise not cut off."""
    free, gain = (1 - rho) ** m, gamma**2 / (cost + gamma**2)
    # v' = own·v + lead·w + constant + noise, with and without assistance.
    share, c = np.array([1 - p, p]), np.array([0, gain])
    own, lead = 1 - (1 - c) * gamma - c, (1 - c) * gamma * free * (1 - free) + (c if target < 0 else 0)
    constant = (1 - c) * gamma * free + (0 if target < 0 else c * target)
    mean = share @ constant / (1 - share @ (own + lead))
    known = share @ (2 * own * lead * mean**2 + 2 * (own + lead) * constant * mean + constant**2)
    known += sigma2 * ((1 + gamma) * mean - gamma / 4)
    return mean, known / (1 - share @ (own**2 + lead**2) + sigma2 * (1 + gamma)) - mean**2


def jump_rule(rho, steps):
    """Exact stationary mean and variance of the jump rule in README.md."""
    up, tails = 1 - rho, [1.0]
    for _ in range(steps):
        tails.append((1 - np.sqrt(1 - 4 * up * (1 - up) * tails[-1])) / (2 * (1 - up)))
    masses, v = -np.diff(np.r_[tails, 0]), np.arange(steps + 1) / steps
    return masses @ v, masses @ v**2 - (masses @ v) ** 2


if __name__ == "__main__":
    speed_cases = [(0.4, p, 2, 0.01, 0.005, 0.001, target) for p, target in ((0, -1), (0.5, -1), (0.5, 0.6))]
    write(HERE / "speed_rule.csv", "rho p m gamma cost sigma2 target mean_speed speed_variance",
          [(*case, *speed_rule(*case)) for case in speed_cases])
    write(HERE / "jump_rule.csv", "rho steps mean_speed speed_variance",
          [(*case, *jump_rule(*case)) for case in [(0.6, 3), (0.8, 4)]])
    statistics = [who + what for who in ("", "equipped_", "unequipped_") for what in ("mean_speed", "speed_variance")]
    fleets = [(0.3, 0.2, 1.0, 1e-2, 10.0, 10.0), (0.5, 0.6, 0.3, 1e-2, 2.0, 10.0)]
    write(HERE / "equipped.csv",
          "rho p mu epsilon initial_headway_max t " + " ".join(f"{name} {name}_se" for name in statistics),
          [(*case, *np.c_[with_errors([equipped(50_000, *case, seed) for seed in range(12)])].ravel())
           for case in fleets])
