"""The rest of the course: searches in one variable, step rules and descent, at any precision."""

from pyport.methods.interval import bracket, golden, parabolic
from pyport.methods.minimizing import minimize
from pyport.methods.order import convergence_order
from pyport.methods.plots import plot_convergence, plot_path, plot_rule
from pyport.methods.rules import Armijo, Exact, Goldstein, StrongWolfe, Wolfe
from pyport.methods.scipy_adapter import scipy_method
from pyport.methods.stationary import newton, secant

__all__ = [
    "Armijo",
    "Exact",
    "Goldstein",
    "StrongWolfe",
    "Wolfe",
    "bracket",
    "convergence_order",
    "golden",
    "minimize",
    "newton",
    "parabolic",
    "plot_convergence",
    "plot_path",
    "plot_rule",
    "scipy_method",
    "secant",
]
