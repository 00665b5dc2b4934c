"""The ``pyport`` command: finds a subcommand, and turns errors into one message and a code."""

import importlib
from typing import Any

import click

from pyport.runtime.console import command_line

# Summaries stand here so that --help imports no command.
_COMMANDS = {
    "tables": "Reproduce the printed figures, in doubles and at 30 digits.",
    "golds": "Golden-section search on your own function, with its table.",
    "qmin": "Parabolic interpolation on your own function, with its table.",
    "armijo": "Armijo's step on your own function, with its table.",
    "backSearch": "Steepest descent on your own function, with its table.",
    "run": "Run a MATLAB program, with no MATLAB and no Octave.",
    "migrate": "Turn MATLAB files into plain NumPy, and check it.",
    "translate": "Turn MATLAB files into Python that keeps Octave's bits, on pyport.",
    "verify": "Run a program here and in Octave, and compare.",
    "conform": "Hold the four ports, or your own, against the .m files in Octave.",
}

_PORTS = ("golds", "qmin", "armijo", "backSearch")  # these share one file


class _LazyGroup(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        # On Windows click would expand ~, * and %NAME% in MATLAB text, as if it named files.
        options.setdefault("windows_expand_args", False)
        return super().main(*args, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        if cmd_name in _PORTS:
            return getattr(importlib.import_module("pyport.cli.ports"), cmd_name)
        return importlib.import_module(f"pyport.cli.{cmd_name}").command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> object:
        with command_line():
            return super().invoke(ctx)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pyport-linesearch", prog_name="pyport")
def main() -> None:
    """Optimisation-course MATLAB in Python, with the same bits as GNU Octave.

    Exit codes: 0 success; 1 a mismatch, or an error in the MATLAB program; 2 bad usage or
    something not installed; 130 interrupted.
    """
