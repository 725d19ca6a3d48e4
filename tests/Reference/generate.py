#!/usr/bin/python3
"""Independent solutions of the model, sharing no code with the product.

Rewrites the tables beside this file.
Needs Debian's python3-numpy, -scipy, -mpmath and -numba, and gcc. Takes about ten minutes.
"""
import csv
import ctypes
import itertools
import pathlib
import subprocess
import tempfile

import mpmath as mp
import numba
import numpy as np
from scipy import optimize

HERE = pathlib.Path(__file__).resolve().parent
PAPER_ROAD = [(-2, 0, 0.2, 0, 10), (0, 2, 0.3, 0, 10)]  # x0, x1, rho, s0, s1
mp.mp.dps = 30


def desired(rho):
    return (1 / rho - 1) ** 2


def paper_speed(rho, p, a):
    """Mean and variance of the speed under the inverse-gamma equilibrium."""
    shape, z = 3 + 2 * mp.mpf(p), 2 * (1 + mp.mpf(p)) * desired(mp.mpf(rho)) / a
    first, second = z**shape * mp.hyperu(shape, shape, z), z**shape * mp.hyperu(shape, shape - 1, z)
    return float(first), float(second - first**2)


def finite_a_speed(rho, p, eps):
    """The same under the diffusion limit that keeps 1/(a+s) unexpanded."""
    a, gain, d = eps**-0.5, p / (1 / eps + 1), desired(rho)
    y = np.linspace(np.log(d) - 16, np.log(d) + 40, 40001)
    s = np.exp(y)
    v = s / (a + s)

    def weights(mean):
        log = (-(1 + 2 * gain / eps) * y + 2 * (1 - gain) / (a * a * eps) * np.log1p(a / s)
               - 2 * ((1 - gain) * mean / a + gain * d) / (eps * s))
        w = np.exp(log - log.max())
        return w / w.sum()

    mean = optimize.brentq(lambda m: weights(m) @ v - m, 1e-12, 1, xtol=1e-15)
    return mean, weights(mean) @ (v - mean) ** 2


@numba.njit(fastmath=True)
def collide(own, lead, a, eps, p, mu, d):
    change = 1 / (a + own) - 1 / (a + lead)
    if np.random.random() < p:
        change += (mu * d + (1 - mu) * lead - own - change) / (1 / eps + 1)
    return own + change + own * np.sqrt(3 * eps) * (2 * np.random.random() - 1)


@numba.njit(fastmath=True)
def homogeneous(n, rho, p, mu, eps, top, times, seed):
    """Textbook Nanbu, time step eps, independent leaders."""
    np.random.seed(seed)
    a, s, out, done = eps**-0.5, top * np.random.random(n), np.empty((len(times), 3)), 0
    for row, t in enumerate(times):
        for _ in range(done, round(t / eps)):
            before = s.copy()
            for i in range(n):
                if np.random.random() < rho:
                    s[i] = collide(before[i], before[np.random.randint(n)], a, eps, p, mu, (1 / rho - 1) ** 2)
        done = round(t / eps)
        v = s / (a + s)
        out[row] = s.mean(), v.mean(), v.var()
    return out


def place(blocks, n, rng):
    masses = np.array([(x1 - x0) * rho for x0, x1, rho, _, _ in blocks])
    counts = np.diff(np.round(np.r_[0, masses.cumsum()] / masses.sum() * n)).astype(int)
    x = np.concatenate([rng.uniform(b[0], b[1], k) for b, k in zip(blocks, counts)])
    s = np.concatenate([rng.uniform(b[3], b[4], k) for b, k in zip(blocks, counts)])
    return x, s, masses.sum() / n


@numba.njit(fastmath=True)
def textbook_cell(s, chance, eps, p, mu, d):
    before = s.copy()
    for i in range(len(s)):
        if np.random.random() < chance:
            s[i] = collide(before[i], before[np.random.randint(len(s))], eps**-0.5, eps, p, mu, d)


@numba.njit
def seed_numba(seed):
    np.random.seed(seed)


def fast_sweeps():
    library = pathlib.Path(tempfile.mkdtemp()) / "sweeps.so"
    subprocess.run(["gcc", "-O3", "-march=native", "-shared", "-fPIC",
                    HERE.parent.parent / "bench/peers/nanbu_avx512.c",
                    "-o", library, "-lm"], check=True)
    lib = ctypes.CDLL(str(library))
    lib.sweeps.argtypes = [ctypes.c_void_p, ctypes.c_long, ctypes.c_long] + [ctypes.c_double] * 6
    lib.seed.argtypes = [ctypes.c_uint64]
    return lib


def road(blocks, p, mu, eps, t_end, seed, lib=None, dt=0.01, n=100_000, cells=50):
    """The local scheme on [-4, 4]: textbook Nanbu, or sub-cycled sweeps when `lib` is given."""
    rng, a, dx = np.random.default_rng(seed), eps**-0.5, 8 / cells
    lib.seed(seed) if lib else seed_numba(seed)
    x, s, weight = place(blocks, n, rng)
    for _ in range(round(t_end / dt)):
        cell = ((x + 4) / dx).astype(np.int16)
        order = np.argsort(cell, kind="stable")
        x, s, start = x[order], s[order], 0
        for count in np.bincount(cell, minlength=cells):
            rho, part = count * weight / dx, s[start:start + count]
            start += count
            if count < 2:
                continue
            d = desired(min(max(rho, 1e-3), 1))
            if lib:
                lib.sweeps(part.ctypes.data, count, int(rho * dt / eps + rng.random()), a, 1 / eps, eps, p, mu, d)
            else:
                textbook_cell(part, rho * dt / eps, eps, p, mu, d)
        x = (x + 4 + dt * s / (a + s)) % 8 - 4
    v = s / (a + s)
    return np.bincount(((x + 4) / dx).astype(int), minlength=cells) * weight / dx, v.mean(), v.var()


def first_order(blocks, p, a, t_end, cells=50, fine=12800):
    """Monotone Godunov on a fine mesh, averaged onto `cells`. The flux has one maximum."""
    r = np.linspace(0, 0.5, 1001)
    q = np.r_[0, [x * paper_speed(x, p, a)[0] for x in r[1:]]]
    x, dx, peak = -4 + 8 * (np.arange(fine) + 0.5) / fine, 8 / fine, r[q.argmax()]
    u = sum(rho * ((x0 < x) & (x < x1)) for x0, x1, rho, _, _ in blocks)
    steps = int(np.ceil(t_end / dx / 0.95))
    for _ in range(steps):
        flux = np.minimum(np.interp(np.minimum(u, peak), r, q), np.interp(np.maximum(np.roll(u, -1), peak), r, q))
        u = u - t_end / steps / dx * (flux - np.roll(flux, 1))
    return u.reshape(cells, -1).mean(1)


def write(path, header, rows):
    with open(path, "w", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(header.split())
        out.writerows([f"{value:.12g}" for value in row] for row in rows)
    print(path.name, flush=True)


def with_errors(samples):
    samples = np.array(samples)
    return samples.mean(0), samples.std(0, ddof=1) / len(samples) ** 0.5


def tables(folder, rhos, ps, slopes, mc_cases, blocks, road_cases, macro_cases):
    centres, lib, times = -4 + 0.16 * (np.arange(50) + 0.5), fast_sweeps(), np.array([2.0, 10.0, 20.0])
    write(folder / "equilibrium.csv", "rho p a mean_speed speed_variance flux",
          [(r, p, a, m, v, r * m)
           for a, p, r in itertools.product(slopes, ps, rhos) for m, v in [paper_speed(r, p, a)]])
    write(folder / "equilibrium_finite_a.csv", "rho p epsilon mean_speed speed_variance",
          [(r, p, e, *finite_a_speed(r, p, e))
           for e, p, r in itertools.product((1e-2, 1e-3, 1e-4), ps[1:], rhos[1:-1])])
    rows = []
    for rho, p, mu, eps, top in mc_cases:
        mean, se = with_errors([homogeneous(50_000, rho, p, mu, eps, top, times, seed) for seed in range(12)])
        rows += [(rho, p, mu, eps, top, t, *np.c_[m, e].ravel()) for t, m, e in zip(times, mean, se)]
    write(folder / "homogeneous.csv", "rho p mu epsilon initial_headway_max t mean_headway mean_headway_se "
          "mean_speed mean_speed_se speed_variance speed_variance_se", rows)
    profiles, totals = [], []
    for p, mu, eps, t in road_cases:
        runs = [road(blocks, p, mu, eps, t, seed, None if eps == 1e-2 else lib) for seed in range(12)]
        mean, se = with_errors([run[0] for run in runs])
        profiles += [(p, mu, eps, t, *row) for row in zip(centres, mean, se)]
        totals.append((p, mu, eps, t, *np.c_[with_errors([run[1:] for run in runs])].ravel()))
    write(folder / "road_profiles.csv", "p mu epsilon t x density density_se", profiles)
    write(folder / "road_summary.csv",
          "p mu epsilon t mean_speed mean_speed_se speed_variance speed_variance_se", totals)
    write(folder / "first_order.csv", "p a t x density",
          [(p, a, t, *row) for p, a, t in macro_cases for row in zip(centres, first_order(blocks, p, a, t))])


if __name__ == "__main__":
    tables(HERE, (0.02, 0.1, 0.2, 0.3, 0.5, 0.8, 0.98), (0, 0.05, 0.5, 1), (1, 10, 100),
           [(0.3, 0.5, 0.1, 1e-2, 10), (0.3, 0.5, 1, 1e-2, 10), (0.5, 0, 1, 1e-2, 2), (0.5, 1, 0, 1e-2, 4)],
           PAPER_ROAD, [(0.05, 1, 1e-2, 3), (0.5, 1, 1e-2, 3), (0.05, 1, 1e-4, 3), (0.5, 1, 1e-4, 3)],
           [(p, a, 3) for a in (1, 10, 100) for p in (0.05, 0.5)])
