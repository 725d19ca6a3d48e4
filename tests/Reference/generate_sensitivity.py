#!/usr/bin/python3
"""Sobol indices of the paper's equilibrium, by quadrature. Rewrites sensitivity.csv beside this file.

Needs what generate.py needs.
"""
import itertools

import numpy as np
from generate import HERE, paper_speed


def sobol_rows(p_range, rho_range, a_range, nodes=20):
    """Indices of the paper's equilibrium by Gauss–Legendre quadrature: p and rho uniform, a log-uniform."""
    u, w = np.polynomial.legendre.leggauss(nodes)
    u, w = (u + 1) / 2, w / 2
    grids = [low + (high - low) * u for low, high in (p_range, rho_range, np.log(a_range))]
    moments = np.array([paper_speed(rho, p, float(np.exp(log_a))) for p, rho, log_a in itertools.product(*grids)])
    mean_speed, speed_variance = moments.T.reshape(2, nodes, nodes, nodes)
    weights = np.einsum("i,j,k->ijk", w, w, w)
    for name, y in (("speed_variance", speed_variance), ("flux", mean_speed * grids[1][None, :, None])):
        mean = (weights * y).sum()
        variance = (weights * (y - mean) ** 2).sum()
        for axis, label in enumerate(("p", "rho", "a")):
            moved = np.moveaxis(y, axis, 0) - mean
            first = w @ np.einsum("ijk,j,k->i", moved, w, w) ** 2 / variance
            total = 1 - w @ np.einsum("ijk,i->jk", moved, w) ** 2 @ w / variance
            yield f"{name},{label},{first:.6f},{total:.6f},{mean:.8g},{variance**0.5:.8g}\n"


if __name__ == "__main__":
    rows = sobol_rows((0, 1), (0.1, 0.6), (3, 30))
    (HERE / "sensitivity.csv").write_text("statistic,input,first_order,total,mean,sd\n" + "".join(rows))
