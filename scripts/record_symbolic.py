"""Record what Octave's symbolic package gives for the tests' cases. It takes about a minute.

    python scripts/record_symbolic.py

It needs the package (Debian's octave-symbolic), and PYTHON set to a Python whose SymPy suits it.
"""

import subprocess
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "tests/runtime/library/symbolic/witnessed.txt"
ARROW = "  => "
SHOW = "r = double(r); fprintf('%dx%d', size(r)); fprintf(' %.17g', real(r), nonzeros(imag(r)));"


def main() -> None:
    lines = CASES.read_text("utf-8").splitlines()
    heading = [line for line in lines if line.startswith("#")]
    cases = [line.partition(ARROW)[0] for line in lines if not line.startswith("#")]
    steps = (f"clear; syms x y z t\n{case}\n{SHOW} disp('')" for case in cases)
    code = "\n".join(["pkg load symbolic; warning('off', 'all'); sympref quiet on", *steps])
    command = ["octave-cli", "--quiet", "--norc", "--eval", code]
    printed = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    recorded = map(ARROW.join, zip(cases, map(str.strip, printed.splitlines()), strict=True))
    CASES.write_text("\n".join([*heading, *recorded, ""]), "utf-8")


if __name__ == "__main__":
    main()
