"""The ``pyport`` command: finds a subcommand, and turns errors into one message and a code."""

import importlib

import click

from pyport.runtime.console import command_line

# Summaries stand here so that --help imports no command.
_COMMANDS = {
    "tables": "Reproduce the printed figures, in doubles and at 30 digits.",
    "run": "Run a MATLAB program, with no MATLAB and no Octave.",
    "translate": "Turn MATLAB files into Python modules.",
    "verify": "Run a program here and in Octave, and compare.",
    "conform": "Hold the four ports against their .m files in Octave.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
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
