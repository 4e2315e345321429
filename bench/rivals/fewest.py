"""J + 100 P and its gradient in NumPy, batched over all values of z. See bench/fewest.mjs.

It is given the samples of odesmith's model, and computes every error, the value and the gradient itself.
The plain version solves with I - zT in each iteration. The tuned one inverts each matrix once.
"""

import json
import sys
import time

import numpy as np

request = json.load(sys.stdin)
M, c = np.array(request["M"]), np.array(request["c"])
k, floor, knee = len(c), request["floor"], request["knee"]
counts, stable_counts = np.array(request["counts"]), np.array(request["stableCounts"])
samples, watched = request["samples"], request["watched"]
n = len(samples)


def as_complex(value):
    if isinstance(value, dict):
        return complex(value["re"], value["im"])
    return [as_complex(entry) for entry in value]


points = samples + watched
z = np.array([as_complex(point["z"]) for point in points])[:, None, None]
first = np.zeros((len(points), k, len(samples[0]["errors"])), complex)
for at, point in enumerate(points):
    first[at, :, : len(point["errors"])] = np.array(as_complex(point["errors"])).T
lagged = M * (1 + np.array([point.get("drift", 0) for point in points])[:, None, None] * c)
rows = np.array([point["rows"] for point in points])
limits = np.array([as_complex(point["step"]) for point in watched])
pooling = np.zeros((len(request["pools"]), n))
for at, pool in enumerate(request["pools"]):
    pooling[at, pool["members"]] = 1 / len(pool["members"])
pool_weights = np.array([pool["weight"] for pool in request["pools"]])


def adjoint(X):
    return X.conj().swapaxes(-1, -2)


def plain(T):
    """One iteration with T, and its adjoint, which also gives what the gradient needs."""
    shifted, lag = np.eye(k) - z * T, lagged - T

    def backward(back):
        solved = z.conj() * np.linalg.solve(adjoint(shifted), back)
        return solved, adjoint(lag) @ solved

    return lambda error: z * np.linalg.solve(shifted, lag @ error), backward


def tuned(T):
    resolvent = z * np.linalg.inv(np.eye(k) - z * T)
    factor = resolvent @ (lagged - T)
    return lambda error: factor @ error, lambda back: (adjoint(resolvent) @ back, adjoint(factor) @ back)


def evaluate(matrices, version):
    forwards, backwards = zip(*map(version, matrices))
    used = np.minimum(np.arange(len(counts)), len(matrices) - 1)
    errors = [first]
    for index in used:
        errors.append(forwards[index](errors[-1]))
    errors = np.array(errors)
    readings = rows @ errors[1:]

    squares = (abs(errors[1:, :n]) ** 2).sum((2, 3)) / k + (abs(readings[:, :n]) ** 2).sum((2, 3))
    pooled = floor**2 + squares @ pooling.T
    weights = counts[:, None] * pool_weights / (2 * np.log(10))
    slopes = 2 * ((weights / pooled) @ pooling)[..., None, None]
    steps = limits + readings[:, n:, 0, 0]
    sizes = np.maximum(1, abs(steps))
    growth = np.log(sizes)
    shares = request["weight"] * stable_counts[:, None] / len(watched)
    value = (weights * np.log(pooled)).sum() + (shares * (np.hypot(growth, knee) - knee)).sum()

    reading_slopes = np.zeros_like(readings)
    reading_slopes[:, :n] = slopes * readings[:, :n]
    reading_slopes[:, n:, 0, 0] = shares * growth / np.hypot(growth, knee) * steps / sizes**2
    seeds = adjoint(rows) @ reading_slopes
    seeds[:, :n] += slopes * errors[1:, :n] / k
    gradient, back = np.zeros_like(matrices), 0
    for m in reversed(range(len(counts))):
        solved, back = backwards[used[m]](back + seeds[m])
        gradient[used[m]] += np.einsum("pia,pja->ij", solved.conj(), errors[m + 1] - errors[m]).real
    return value, gradient


def measure(version):
    matrices = np.array(request["matrices"])
    value, gradient = evaluate(matrices, version)
    calls, began = 0, time.process_time()
    while time.process_time() - began < request["seconds"]:
        evaluate(matrices, version)
        calls += 1
    return {"rate": calls / (time.process_time() - began), "value": value, "gradient": gradient.ravel().tolist()}


json.dump([measure(plain), measure(tuned)], sys.stdout)
