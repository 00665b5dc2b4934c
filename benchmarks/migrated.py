"""Migrated code beside the same program ported by hand:  python -m benchmarks.migrated"""

import contextlib
import io
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from unittest.mock import patch

import numpy as np

from benchmarks.timing import race, show, timer, within
from pyport.migration.migrating import Migration
from pyport.migration.originals import Settings

PROGRAMS = Path(__file__).with_name("programs")


def script(texts: dict[str, str]) -> Callable[[], ModuleType]:
    """Runs ``main``, which imports ``bfgs``, with no text shown and no figure left open."""
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    if "matlab_helpers" in texts:
        sys.modules["matlab_helpers"] = helpers = ModuleType("matlab_helpers")
        exec(texts["matlab_helpers"], vars(helpers))
    solver, code = ModuleType("bfgs"), compile(texts["main"], "main.py", "exec")
    exec(texts["bfgs"], vars(solver))

    def run() -> ModuleType:
        module = ModuleType("main")
        sys.modules["bfgs"] = solver
        with (
            patch.object(pyplot, "show"),
            contextlib.redirect_stdout(io.StringIO()),
        ):
            exec(code, vars(module))
        pyplot.close("all")
        return module

    return run


def solve(module: ModuleType) -> Callable[[], object]:
    return lambda: module.bfgs(module.f, module.g, np.array([-1.2, 1.0]))


def main() -> None:
    migration = Migration(sorted((PROGRAMS / "homework").glob("*.m")), [], Settings())
    by_hand = {file.stem: file.read_text("utf-8") for file in (PROGRAMS / "wanted").glob("*.py")}
    scripts = {"migrated": script(migration.texts), "by hand": script(by_hand)}
    whole = race({name: timer(run) for name, run in scripts.items()})
    solver = race({name: timer(solve(run())) for name, run in scripts.items()})
    show(
        within(work, best, "migrated", "by hand", 1.2)
        for work, best in (("the BFGS homework, with its plot", whole), ("its solver", solver))
    )


if __name__ == "__main__":
    main()
