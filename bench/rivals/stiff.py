"""SciPy's solvers on the stiff problems of bench/solver.mjs, with difference Jacobians."""

import json
import sys
import time

from scipy.integrate import solve_ivp


def hires(_, y):
    a, b, c, d, e, f, g, h = y.tolist()
    r = 280 * f * h
    return [
        -1.71 * a + 0.43 * b + 8.32 * c + 0.0007,
        1.71 * a - 8.75 * b,
        -10.03 * c + 0.43 * d + 0.035 * e,
        8.32 * b + 1.71 * c - 1.12 * d,
        -1.745 * e + 0.43 * f + 0.43 * g,
        -r + 0.69 * d + 1.71 * e - 0.43 * f + 0.69 * g,
        r - 1.81 * g,
        -r + 1.81 * g,
    ]


def robertson(_, y):
    a, b, c = y.tolist()
    exchange, gain = 0.04 * a - 1e4 * b * c, 3e7 * b * b
    return [-exchange, exchange - gain, gain]


def van_der_pol(_, y):
    x, v = y.tolist()
    return [v, 1000 * (1 - x * x) * v - x]


def oregonator(_, y):
    a, b, c = y.tolist()
    return [77.27 * (b + a * (1 - 8.375e-6 * a - b)), (c - (1 + a) * b) / 77.27, 0.161 * (a - c)]


PROBLEMS = [hires, robertson, van_der_pol, oregonator]


def measure(run):
    f, calls = PROBLEMS[run["problem"]], 0

    def counted(t, y):
        nonlocal calls
        calls += 1
        return f(t, y)

    def once(function):
        start = time.process_time()
        result = solve_ivp(function, [0, run["tEnd"]], run["y0"], run["solver"], rtol=run["rtol"], atol=run["atol"])
        return time.process_time() - start, result

    _, result = once(counted)
    seconds = min(once(f)[0] for _ in range(3 if run["solver"] == "LSODA" else 1))
    return {"seconds": seconds, "calls": calls, "y": result.y[:, -1].tolist() if result.success else None}


print(json.dumps([measure(run) for run in json.load(sys.stdin)]))
