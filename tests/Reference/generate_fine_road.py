#!/usr/bin/python3
"""An independent solution of the first road test on 800 cells. Rewrites fine_road.csv beside this file.

Textbook Nanbu: independent leaders, one chance of an interaction a step. Needs what generate.py needs.
"""
import numba
import numpy as np
from generate import HERE, PAPER_ROAD, collide, place, with_errors, write


@numba.njit(fastmath=True)
def fine_road(x, s, weight, p, mu, eps, t_end, cells, seed):
    """The local scheme on [-4, 4], with a time step of at most eps. Gives the local speed variance and the flux."""
    np.random.seed(seed)
    a, dx, n = eps**-0.5, 8 / cells, len(x)
    steps = int(np.ceil(t_end / min(eps, dx / 4) - 1e-9))
    dt, sorted_x, sorted_s = t_end / steps, np.empty(n), np.empty(n)
    for step in range(steps + 1):
        start = np.zeros(cells + 1, np.int64)
        for i in range(n):
            start[min(int((x[i] + 4) / dx), cells - 1) + 1] += 1
        start = np.cumsum(start)
        free = start.copy()
        for i in range(n):
            cell = min(int((x[i] + 4) / dx), cells - 1)
            sorted_x[free[cell]], sorted_s[free[cell]] = x[i], s[i]
            free[cell] += 1
        if step == steps:
            break
        for cell in range(cells):
            first, count = start[cell], start[cell + 1] - start[cell]
            rho = count * weight / dx
            d = (1 / min(max(rho, 1e-3), 1) - 1) ** 2
            for i in range(first, first + count):
                own = sorted_s[i]
                if count > 1 and np.random.random() < rho * dt / eps:
                    own = collide(own, sorted_s[first + int(np.random.random() * count)], a, eps, p, mu, d)
                moved = sorted_x[i] + dt * own / (a + own)
                x[i], s[i] = moved - 8 if moved >= 4 else moved, own
    v, spread = sorted_s / (a + sorted_s), 0.0
    for cell in range(cells):
        if start[cell + 1] > start[cell]:
            spread += (start[cell + 1] - start[cell]) * v[start[cell]:start[cell + 1]].var()
    return spread / n, v.sum() * weight / 8


def fine_rows(blocks, mu, eps, t, ps):
    def solve(p):
        return with_errors([fine_road(*place(blocks, 400_000, np.random.default_rng(seed)), p, mu, eps, t, 800, seed)
                            for seed in range(int(1000 * p), int(1000 * p) + 6)])

    base, base_se = solve(0.0)
    for p in ps:
        mean, se = solve(float(p))
        ratio = mean / base
        ratio_se = ratio * np.hypot(se / mean, base_se / base)
        yield p, mu, eps, t, *np.c_[mean, se].ravel(), 1 - ratio[0], ratio_se[0], ratio[1] - 1, ratio_se[1]


if __name__ == "__main__":
    write(HERE / "fine_road.csv", "p mu epsilon t local_speed_variance local_speed_variance_se flux flux_se "
          "variance_reduction variance_reduction_se flux_change flux_change_se",
          [row for eps in (1e-2, 1e-3) for row in fine_rows(PAPER_ROAD, 1.0, eps, 3.0, [1])])
