"""SciPy's time to a verified sup rho for y'' = f. See bench/target.mjs.

The parameters, their starting points and the grid are odesmith's own. A score that meets the target is verified on a
dense grid; where that fails, the missed point joins the grid. Prints the seconds (null at the limit) and the best score.
"""

import json
import sys
import time

began_import = time.perf_counter()
import numpy as np  # noqa: E402
from scipy.optimize import differential_evolution, minimize  # noqa: E402

import_seconds = time.perf_counter() - began_import
request = json.load(sys.stdin)
M, starts, target = np.array(request["M"]), np.array(request["starts"]), request["target"]
k, n = len(M), starts.shape[1]
identity = np.eye(k)
grid = -np.array(request["points"])
DENSE = -np.concatenate([[0], np.logspace(-5, 4, 4000)])


def diagonal_errors(x, w):
    d = np.exp(x)
    return (M - d[:, :, None] * identity)[:, None] / (w[None, :, None] - d[:, None, :])[..., None]


def single_newton_errors(x, w):
    """Condition (2.21) fixes one entry in the last column of S, and the last row of L."""
    b, v, pivot = np.array(request["b"]), np.array(request["v"]), request["pivot"]
    gamma, factors = np.exp(x[:, 0]), np.tile(identity.ravel(), (len(x), 1))
    factors[:, request["free"]] = x[:, 1:]
    factors = factors.reshape(-1, k, k)
    S, L = np.triu(factors), np.tril(factors, -1)
    u = b - gamma[:, None] * v
    S[:, pivot, -1] = -(u * S[:, :, -1]).sum(axis=1) / u[:, pivot]
    beta = b @ S
    rest = np.einsum("ni,nij->nj", u, S) - np.einsum("ni,nij->nj", beta, L)
    L[:, -1, :-1] = rest[:, :-1] / beta[:, -1:]
    T = gamma[:, None, None] * S @ np.linalg.inv(S @ (identity - L))
    return np.linalg.inv(w[None, :, None, None] * identity - T[:, None]) @ (M - T)[:, None]


errors = diagonal_errors if request["family"] == "diagonal" else single_newton_errors


def radii(x, w):
    try:
        return np.abs(np.linalg.eigvals(errors(x, w))).max(axis=2)
    except np.linalg.LinAlgError:
        return np.full((len(x), len(w)), 1e9)


class Finished(Exception):
    pass


best, seconds = np.inf, None


def score(x):
    global best, grid, seconds
    scores = radii(x, grid).max(axis=1)
    leader = scores.argmin()
    if scores[leader] <= target:
        dense = radii(x[leader][None], DENSE)[0]
        if dense.max() <= target:
            best, seconds = dense.max(), time.perf_counter() - began
            raise Finished
        grid = np.append(grid, DENSE[dense.argmax()])
        return score(x)
    best = min(best, scores[leader])
    if time.perf_counter() - began > request["seconds"]:
        raise Finished
    return scores


generator = np.random.default_rng(request["seed"])
radii(starts[:2], grid)
began = time.perf_counter()
try:
    with np.errstate(all="ignore"):
        while True:
            chosen = generator.choice(starts, 10 * n, replace=False)
            if request["optimizer"] == "nelder-mead":
                simplex = chosen[0] + np.vstack([np.zeros(n), 0.4 * np.eye(n)])
                options = {"initial_simplex": simplex, "adaptive": True, "maxfev": 300 * n, "xatol": 1e-3, "fatol": 1e-4}
                minimize(lambda x: score(x[None])[0], chosen[0], method="Nelder-Mead", options=options)
            else:
                options = {"tol": 2e-3, "polish": False, "vectorized": True, "updating": "deferred", "recombination": 0.9}
                differential_evolution(lambda x: score(x.T), [(-5, 5)] * n, init=chosen, seed=generator, **options)
except Finished:
    json.dump({"seconds": seconds, "best": best, "importSeconds": import_seconds}, sys.stdout)
