"""Sweeps to a residual of 1e-9 in pySDC, on its own problems, for exported designs and for qmat's matrices."""
import importlib
import json
import sys
import warnings

import numpy as np
from pySDC.helpers.stats_helper import get_sorted
from pySDC.implementations.controller_classes.controller_nonMPI import controller_nonMPI
from pySDC.implementations.sweeper_classes.imex_1st_order import imex_1st_order

NEWTON = {"newton_tol": 1e-11, "newton_maxiter": 50}
TOLERANCE = 1e-9
# A run that fails counts as this many.
MOST_SWEEPS = 60
STEPS = 3
# The module and class of each problem, its parameters, and the step size.
PROBLEMS = {
    "heat": ("HeatEquation_ND_FD.heatNd_unforced", {"nvars": 63, "nu": 0.1, "freq": 4, "bc": "dirichlet-zero"}, 0.1),
    "heat, Gaussian": ("HeatEquation_ND_FD.heatNd_unforced", {"nvars": 64, "nu": 1.0, "freq": -1}, 0.02),
    "advection": ("AdvectionEquation_ND_FD.advectionNd", {"nvars": 64, "freq": 2}, 0.1),
    "van der Pol 5": ("Van_der_Pol_implicit.vanderpol", {"mu": 5.0, "u0": np.array([2.0, 0.0]), **NEWTON}, 0.1),
    "van der Pol 1000": ("Van_der_Pol_implicit.vanderpol", {"mu": 1000.0, "u0": np.array([2.0, 0.0]), **NEWTON}, 0.1),
    "Allen-Cahn": ("AllenCahn_1D_FD.allencahn_front_fullyimplicit", {"nvars": 63, **NEWTON}, 0.01),
    "Fisher": ("GeneralizedFisher_1D_FD_implicit.generalized_fisher", {"nvars": 63, **NEWTON}, 0.25),
    "Lorenz": ("Lorenz.LorenzAttractor", NEWTON, 0.05),
    "Kaps": ("odeSystem.Kaps", NEWTON, 0.25),
    "chemical reaction": ("odeSystem.ChemicalReaction3Var", NEWTON, 10.0),
}
IMEX_PROBLEMS = {
    "forced heat": ("HeatEquation_ND_FD.heatNd_forced", {"nvars": 63, "nu": 0.1, "freq": 4, "bc": "dirichlet-zero"}, 0.1),
    "advection-diffusion": ("AdvectionDiffusionEquation_1D_FFT.advectiondiffusion1d_imex", {"nvars": 64}, 0.05),
    "Allen-Cahn": ("AllenCahn_1D_FD.allencahn_periodic_semiimplicit", {"nvars": 64}, 0.0005),
}


def mean_sweeps(problem, sweeper, parameters):
    path, problem_parameters, dt = problem
    module, name = path.split(".")
    description = {
        "problem_class": getattr(importlib.import_module(f"pySDC.implementations.problem_classes.{module}"), name),
        "problem_params": dict(problem_parameters),
        "sweeper_class": sweeper,
        "sweeper_params": parameters,
        "level_params": {"dt": dt, "restol": TOLERANCE},
        "step_params": {"maxiter": MOST_SWEEPS},
    }
    controller = controller_nonMPI(1, {"logger_level": 50}, description)
    start = controller.MS[0].levels[0].prob.u_exact(0)
    try:
        _, stats = controller.run(start, 0, STEPS * dt)
    except Exception as error:  # pySDC's Newton solvers raise where they fail.
        print(f"{name}, {parameters}: {error}", file=sys.stderr)
        return MOST_SWEEPS
    if not all(residual <= TOLERANCE for _, residual in get_sorted(stats, type="residual_post_step")):
        return MOST_SWEEPS
    return float(np.mean([count for _, count in get_sorted(stats, type="niter")]))


warnings.simplefilter("ignore")
request = json.load(sys.stdin)
sys.path.insert(0, request["folder"])
results = []
for run in request["runs"]:
    # With QI given, the exported sweeper follows qmat's own sequence, so MIN-SR-FLEX gets its due.
    module, parameters = importlib.import_module(run["module"]), run["parameters"]
    if "QE" in parameters:
        problems, sweeper = IMEX_PROBLEMS, module.following(imex_1st_order)
    else:
        problems, sweeper = PROBLEMS, module.Sweeper
    results.append({name: mean_sweeps(problem, sweeper, parameters) for name, problem in problems.items()})
json.dump(results, sys.stdout)
