"""Redraw the pictures of docs/methods.md:  python docs/img/draw_methods.py"""

import io
from pathlib import Path

import mpmath
from matplotlib.figure import Figure
from PIL import Image

import pyport
from pyport.textbook import orders, problems


def rules() -> Figure:
    def phi(a):
        return (a - 1) ** 2 / 2 - 0.12 * mpmath.sin(6 * a)

    def dphi(a):
        return a - 1 - 0.72 * mpmath.cos(6 * a)

    figure = Figure((9, 6), layout="constrained")
    shown = (
        pyport.Armijo(),
        pyport.Goldstein(),
        pyport.Wolfe(0.1, 0.3),
        pyport.StrongWolfe(0.1, 0.3),
    )
    for rule, ax in zip(shown, figure.subplots(2, 2).flat, strict=True):
        pyport.plot_rule(rule, phi, dphi, alpha_max=2.3, ax=ax)
    return figure


def paths() -> Figure:
    def bowl(x):
        return (x[0] - x[1]) ** 2 + (x[0] + 3 * x[1]) ** 2 / 30

    figure = Figure((5.6, 4.5), layout="constrained")
    runs = {
        method: pyport.minimize(bowl, [-5, -3], method=method, search=pyport.Exact())
        for method in ("steepest", "bfgs")
    }
    pyport.plot_path(bowl, runs, ax=figure.subplots())
    return figure


def convergence() -> Figure:
    figure = Figure((9, 3.6), layout="constrained")
    left, right = figure.subplots(1, 2)
    searches = orders.runs()
    traces = {name: run.trace[:18] for name, run in searches.items()}
    pyport.plot_convergence(traces, limit=searches["newton"].x, ax=left)
    left.set(title="s² − sin s, at 100 digits", ylim=(1e-40, 10))
    runs = {
        method: pyport.minimize(problems.rosenbrock, [-1.2, 1], method=method, max_iter=75)
        for method in ("steepest", "coordinate", "bfgs", "memory")
    }
    pyport.plot_convergence(runs, ax=right).set_title("Rosenbrock's function")
    return figure


if __name__ == "__main__":
    for draw in rules, paths, convergence:
        full_colour = io.BytesIO()
        draw().savefig(full_colour, dpi=90)
        small = Image.open(full_colour).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
        small.save(Path(__file__).with_name(f"methods-{draw.__name__}.png"), optimize=True)
