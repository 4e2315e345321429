"""SciPy's time to a target in a block search. Reads {spec, grid, optimizer, seed, points, seconds} as JSON.

`points` are random starts from odesmith's own distribution. The clock stops when the score on the grid meets the
target, so SciPy is not charged for rounding or for a proof. Prints the seconds (null at the limit) and the best score.
"""

import json
import sys
import time

import numpy as np
from block_score import BlockScore
from scipy.optimize import differential_evolution, minimize


class Finished(Exception):
    pass


def main():
    request = json.load(sys.stdin)
    spec, points = request["spec"], np.array(request["points"])
    score = BlockScore(spec, request["grid"])
    k, n = score.k, score.dimension
    bounds = np.array([(-6, 6)] * (k - 1) + [(-2.5, 2)] * k + [(-4, 4)] * (n - 2 * k + 1))
    generator = np.random.default_rng(request["seed"])
    best = np.inf
    score(points[:2])
    began = time.perf_counter()

    def watched(x):
        nonlocal best
        scores = score(x)
        best = min(best, scores.min())
        if best <= spec["target"] or time.perf_counter() - began > request["seconds"]:
            raise Finished
        return scores

    try:
        while True:
            starts = generator.choice(points, 8 * n, replace=False)
            if request["optimizer"] == "nelder-mead":
                simplex = starts[0] + np.vstack([np.zeros(n), 0.3 * np.eye(n)])
                options = {"initial_simplex": simplex, "adaptive": True, "maxfev": 400 * n, "xatol": 1e-4}
                minimize(lambda x: watched(x[None])[0], starts[0], method="Nelder-Mead", options=options)
            else:
                differential_evolution(
                    lambda x: watched(x.T),
                    bounds,
                    strategy="randtobest1bin",
                    init=starts,
                    mutation=(0.4, 0.9),
                    recombination=0.95,
                    maxiter=600,
                    tol=0,
                    atol=1e-4,
                    seed=generator,
                    polish=False,
                    vectorized=True,
                    updating="deferred",
                )
    except Finished:
        seconds = time.perf_counter() - began
    json.dump({"seconds": seconds if best <= spec["target"] else None, "best": best}, sys.stdout)


if __name__ == "__main__":
    main()
