"""The block search's score on batched NumPy: objective `error`, A-stability, and a diagonal D with free entries.

Run as a script, it reads {spec, grid, points, seconds} as JSON and prints the scores and the seconds per point.
"""

import json
import sys
import time
from math import factorial

import numpy as np

INFEASIBLE = 1e6
NEAR, KNEE, FREE_SCALE, BOUND_SCALE = 1.2, 0.8, 8, 0.4
LEAST_GAP, LEAST_DIAGONAL = 0.05, 1e-3


def roots_of(monic):
    """Roots of a batch of monic polynomials, given lowest power first and without the leading 1."""
    n = monic.shape[-1]
    companion = np.zeros(monic.shape + (n,), monic.dtype)
    companion[..., -1] = -monic
    companion[..., np.arange(1, n), np.arange(n - 1)] = 1
    return np.linalg.eigvals(np.nan_to_num(companion, posinf=0, neginf=0))


def outside_disc(monic, radius):
    n = monic.shape[-1]
    ends = [-(1 + monic @ (sign * radius) ** np.arange(-n, 0.0)) / n for sign in (1, -1)]
    roots = roots_of(monic)
    is_real = np.abs(roots.imag) <= 1e-6 * radius
    products = [np.where(is_real, 0, np.abs(roots) ** 2).max(-1)]
    for sign in (1, -1):
        products.append(np.sort(np.where(is_real, sign * roots.real, 0).clip(0))[:, -2:].prod(-1))
    return np.maximum(np.max(ends, 0), np.sqrt(np.max(products, 0)) / radius - 1)


class BlockScore:
    def __init__(self, spec, grid):
        self.spec = spec
        k, p = self.k, self.p = spec["size"], spec["order"]
        self.q = spec["stageOrder"]
        self.dimension = 2 * k - 1 + k * (2 * k - 1 - self.q)
        z = 1j * np.array(grid)
        self.powers = z ** np.arange(k + 1)[:, None]
        near = z[z.imag <= NEAR]
        self.waves = np.exp(near)
        self.weights = 1 + (KNEE / near.imag) ** (p + 2 - p % 2)
        pairs = [(a, b) for a in range(k + 1) for b in range(k + 1)]
        self.tails = np.array(
            [sum(near**b * (a * near) ** j / float(factorial(j)) for j in range(max(0, p + 1 - b), 45)) for a, b in pairs]
        )
        self.error_weights = np.array([a ** (p + 1 - b) / factorial(p + 1 - b) if b <= p + 1 else 0 for a, b in pairs])
        self.circle = np.exp(2j * np.pi * np.arange(k + 1) / (k + 1))

    def coefficients(self, x):
        k, q, count = self.k, self.q, len(x)
        c = np.concatenate([x[:, : k - 1], np.ones((count, 1))], 1)
        d = np.exp(x[:, k - 1 : 2 * k - 1])
        differences = np.zeros((count, 2 * k, 2 * k))
        differences[:, 0, 0] = 1
        for j in range(1, 2 * k):
            own = j % k
            inverse = 1 / (c - c[:, own, None])
            inverse[:, own] = 0
            slopes = differences[:, j - 1, k:] * inverse
            values = (differences[:, j - 1, :k] - slopes) * inverse
            values[:, own] = -values.sum(1)
            slopes[:, own] = differences[:, j - 1, own]
            differences[:, j] = np.concatenate([values, slopes], 1)
        omega, slope, weights = np.ones((count, k)), np.zeros((count, k)), []
        for j in range(q + 1):
            weights.append(omega - d * slope)
            distance = c - c[:, j % k, None] + 1
            omega, slope = omega * distance, slope * distance + omega
        scales = FREE_SCALE / np.linalg.norm(differences[:, q + 1 :], axis=2)
        free = x[:, 2 * k - 1 :].reshape(count, -1, k) * scales[:, :, None] * d[:, None, :]
        rows = np.concatenate([np.stack(weights, 1), free], 1).transpose(0, 2, 1) @ differences
        defect = free[:, 0] - (omega - d * slope)
        if self.p > q:
            direction = differences[:, q + 1, None, :]

            def gain(amount):
                shifted = (rows + amount * direction)[:, :, :k] - np.eye(k)
                shifted[:, :, -1] = defect + amount
                return np.linalg.det(shifted)

            here = gain(0)
            amount = here / (here - gain(1))
            rows, defect = rows + amount[:, None, None] * direction, defect + amount[:, None]
        return c, d, rows, defect

    def characteristic(self, d, rows):
        """P(ζ, z) = det(ζ(I − zD) − A − zB), interpolated on roots of unity."""
        k = self.k
        zeta, z = self.circle[:, None, None, None], self.circle[:, None, None]
        A, B, D = (M[:, None, None] for M in (rows[:, :, :k], rows[:, :, k:], d[:, :, None] * np.eye(k)))
        return np.fft.fft2(np.linalg.det(zeta * (np.eye(k) - z * D) - A - z * B)).real / (k + 1) ** 2

    def axis_violation(self, P):
        k, near = self.k, len(self.waves)
        in_zeta = (P @ self.powers).transpose(0, 2, 1)
        roots = roots_of(in_zeta[..., :k] / in_zeta[..., k:])
        excess = np.abs(roots) - 1
        which = np.abs(roots[:, :near] - self.waves[:, None]).argmin(-1)[..., None]
        principal = np.take_along_axis(roots[:, :near], which, -1)[..., 0]
        horner = slope = 0
        for a in range(k, 0, -1):
            horner = horner * principal + in_zeta[:, :near, a]
            slope = slope * self.waves + horner
        delta = -(P.reshape(len(P), -1) @ self.tails) / slope
        growth = (2 * (delta * self.waves.conj()).real + np.abs(delta) ** 2) / (1 + np.abs(principal))
        np.put_along_axis(excess[:, :near], which, (growth * self.weights)[..., None], -1)
        return excess.max((1, 2))

    def __call__(self, x):
        """Scores of the rows of x: the error where a row is feasible, and otherwise INFEASIBLE plus its violation."""
        k, spec = self.k, self.spec
        with np.errstate(all="ignore"):
            c, d, rows, defect = self.coefficients(x)
            P = self.characteristic(d, rows)
            parasitic = np.cumsum(P[:, :0:-1, 0], 1)[:, ::-1]
            g = P.reshape(len(P), -1) @ self.error_weights / parasitic.sum(1)
            E = defect / (factorial(self.q + 1) * (d + rows[:, :, k:].sum(2)))
            largest = np.maximum(np.abs(rows).max((1, 2)), d.max(1))
            violations = [
                BOUND_SCALE * (np.abs(c).max(1) - max(6, 2 * k - 2)),
                1 - d.min(1) / LEAST_DIAGONAL,
                LEAST_GAP - np.diff(np.sort(c)).min(1),
                BOUND_SCALE * (largest / spec["maxEntry"] - 1),
                outside_disc(parasitic[:, :-1], spec["maxParasiticRoot"]),
                outside_disc(P[:, :k, k] / P[:, k:, k], spec["maxRhoInfinity"]),
                self.axis_violation(P),
            ]
            violation = np.max(violations, 0)
            score = np.where(violation <= 0, np.maximum(np.abs(E).max(1), np.abs(g)), INFEASIBLE + violation)
        return np.nan_to_num(score, nan=1e300, posinf=1e300)


def main():
    request = json.load(sys.stdin)
    score = BlockScore(request["spec"], request["grid"])
    points = np.array(request["points"])
    scores = score(points)
    times = []
    while sum(times) < request["seconds"]:
        began = time.perf_counter()
        score(points)
        times.append(time.perf_counter() - began)
    json.dump({"scores": scores.tolist(), "secondsPerPoint": min(times) / len(points)}, sys.stdout)


if __name__ == "__main__":
    main()
