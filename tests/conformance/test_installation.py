"""Finding and starting Octave, with Windows' ways imitated."""

import os
import shlex
import shutil

import pytest

from pyport import MissingDependencyError
from pyport.conformance import OctaveSession
from pyport.conformance.octave import installation


def install(folder, program):
    folder.mkdir(parents=True)
    (folder / "octave-cli.exe").write_text(f'#!/bin/sh\nexec {shlex.quote(program)} "$@"\n')
    (folder / "octave-cli.exe").chmod(0o755)
    return str(folder / "octave-cli.exe")


@pytest.fixture
def program_files(tmp_path, monkeypatch):
    monkeypatch.delenv("OCTAVE_EXECUTABLE", raising=False)
    monkeypatch.setenv("ProgramFiles", str(tmp_path / "Program Files"))
    return tmp_path / "Program Files" / "GNU Octave"


def test_the_newest_in_a_usual_place_is_found(program_files, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(installation, "_USUAL_FOLDERS", installation._USUAL_FOLDERS[:1])
    with pytest.raises(MissingDependencyError, match="OCTAVE_EXECUTABLE"):
        installation.octave_command()
    found = [install(program_files / f"Octave-{n}/mingw64/bin", "x") for n in ("10.1.0", "9.4.0")]
    assert installation.octave_command() == found[:1]


def test_a_path_with_a_space_survives_the_way_that_windows_splits_it(program_files):
    program = install(program_files / "Octave-9.4.0/mingw64/bin", "x")
    environment = installation.environment_for([program, "--traditional"])
    # oct2py's kernel quotes it once more, and pexpect then keeps the quotes.
    name, option = shlex.split(
        shlex.join(shlex.split(environment["OCTAVE_EXECUTABLE"])), posix=False
    )
    assert (shutil.which(name, path=environment["PATH"]), option) == (program, "--traditional")


def test_such_an_octave_runs(program_files, octave_program, monkeypatch):
    program = install(program_files / "Octave-9.4.0/mingw64/bin", octave_program)
    monkeypatch.setenv("OCTAVE_EXECUTABLE", program)
    with OctaveSession() as octave:
        assert os.path.dirname(program) in octave.call("getenv", "PATH")
