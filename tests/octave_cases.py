"""Run snippets of MATLAB here and in Octave, for tests that hold the two side by side."""

import io
import random
import subprocess
import tempfile
from pathlib import Path

from pyport import MatlabError, UnsupportedError
from pyport.matlab.exact.program import Program

_MARK = "<<next>>"
FAILED = "<<error>>"

# bits(a, b, ...) prints the class, the shape and every bit of each argument.
_BITS = r"""
function bits(varargin)
  for k = 1:numel(varargin)
    x = varargin{k};
    extents = size(x);
    fprintf('%s %d%s:', class(x), extents(1), sprintf('x%d', extents(2:end)));
    if issparse(x)
      fprintf(' sparse');
      x = full(x);
    end
    if iscell(x)
      bits(x{:});
    elseif isstruct(x)
      names = fieldnames(x);
      for i = 1:numel(x)
        for j = 1:numel(names)
          fprintf(' .%s ', names{j});
          bits(x(i).(names{j}));
        end
      end
    elseif iscomplex(x)
      fprintf(' %.17g%+.17gi', double([real(x(:)), imag(x(:))].'));
    elseif isinteger(x) && ~isempty(x)
      fprintf(' %d', x);
    elseif ~isempty(x)
      fprintf(' %.17g', double(x));
    end
    fprintf('\n');
  end
end
"""


def in_octave(program, snippets):
    """What each snippet prints in one Octave process, with FAILED after it if it stops."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "bits.m").write_text(_BITS)
        driver = []
        for i, snippet in enumerate(snippets):
            (folder / f"case_{i}.m").write_text(f"1;\n{snippet}\n", encoding="utf-8")
            driver.append(
                f"clear all; format; try, case_{i}; catch, printf('{FAILED}'); end; "
                f"printf('{_MARK}');"
            )
        (folder / "driver.m").write_text("\n".join(driver))
        done = subprocess.run(
            [program, "--quiet", "--norc", "--no-history", "driver.m"],
            cwd=folder,
            capture_output=True,
            timeout=600,
            check=True,
        )
    return done.stdout.decode("utf-8", "surrogateescape").split(_MARK)[:-1]


def in_pyport(snippet, inexact=None, **options):
    """What a snippet prints here, with FAILED after it if it stops. A refusal is raised.

    The set ``inexact`` gains whatever ran on LAPACK, or took MATLAB's meaning over Octave's.
    """
    output = io.StringIO()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "bits.m").write_text(_BITS)
        (folder / "main.m").write_text(f"1;\n{snippet}\n", encoding="utf-8")
        try:
            program = Program(folder / "main.m", output=output, **{"plots": False, **options})
            if inexact is not None:
                program.session.inexact = program.session.unlike_octave = inexact
            program.run()
        except UnsupportedError:
            raise
        except MatlabError:
            output.write(FAILED)
    # Characters are bytes, so one may have been written in pieces.
    return output.getvalue().encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")


def assert_same_as_octave(program, snippets):
    snippets = list(snippets)
    differences = []
    for snippet, expected in zip(snippets, in_octave(program, snippets), strict=True):
        try:
            actual = in_pyport(snippet, dialect="octave")
        except UnsupportedError as refusal:
            actual = f"refused: {refusal}"
        if actual != expected:
            differences.append(f"{snippet}\n--- Octave\n{expected}\n--- pyport\n{actual}\n")
    assert not differences, f"{len(differences)} differ:\n" + "\n".join(differences[:12])


def disagreements(octave_program, make, count, seed=0):
    """The cases that differ, and how many ran to the end alike.

    A refusal is no disagreement, and least squares is LAPACK's and promises no bits.
    """
    rng = random.Random(seed)
    snippets = [make(rng) for _ in range(count)]
    differing, agreeing = [], 0
    for snippet, expected in zip(snippets, in_octave(octave_program, snippets), strict=True):
        try:
            actual = in_pyport(snippet, inexact := set(), dialect="octave")
        except UnsupportedError as refusal:
            assert "this use is not" not in refusal.message, (snippet, refusal.message)
            continue
        if actual != expected and not inexact:
            differing.append((snippet.rpartition("\n")[2], expected, actual))
        agreeing += actual == expected and FAILED not in actual
    return differing, agreeing
