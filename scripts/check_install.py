"""Install pyport as users do, from a wheel and from a git URL, and use it outside the checkout."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
FIND_EXAMPLE = """
import pathlib, pyport
package = pathlib.Path(pyport.__file__).parent
assert (package / "py.typed").exists() and "site-packages" in package.parts, package
print(package / "matlab_ref" / "examples" / "golds" / "main.m")
"""


def run(*command, cwd, code=0, says=""):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    printed = done.stdout + done.stderr
    if done.returncode != code or says not in printed or "Traceback" in printed:
        shown = " ".join(map(str, command))
        sys.exit(
            f"{shown}\nshould exit {code} and say {says!r}; it exited {done.returncode}:\n{printed}"
        )
    return done.stdout


def check(source: str, folder: Path) -> None:
    folder.mkdir()
    run(sys.executable, "-m", "venv", "venv", cwd=folder)
    python, pyport = folder / "venv/bin/python", folder / "venv/bin/pyport"
    run(python, "-m", "pip", "install", f"pyport-linesearch @ {source}", cwd=folder)
    example = run(python, "-c", FIND_EXAMPLE, cwd=folder).strip()

    run(pyport, "tables", cwd=folder, says="0.450183")
    printed = run(pyport, "run", example, cwd=folder, says="0.45018")
    run(pyport, "translate", example, "-o", "out", cwd=folder, says="golds.py")
    run(python, "out/main.py", cwd=folder, says=printed)
    run(pyport, "verify", example, cwd=folder, says="agrees with Octave")
    run(pyport, "migrate", example, "-o", "plain", cwd=folder, says="main.m: the same")
    run(python, "plain/main.py", cwd=folder, says="0.45018")

    run(pyport, "conform", cwd=folder, code=2, says='"octave" extra')
    run(pyport, "tables", "--plot", "plots", cwd=folder, code=2, says='"plot" extra')
    run(
        pyport,
        "run",
        "-e",
        "plot(1:3); disp(7)",
        "--plot",
        "plots",
        cwd=folder,
        says='"plot" extra',
    )

    run(python, "-m", "pip", "install", f"pyport-linesearch[octave] @ {source}", cwd=folder)
    run(pyport, "conform", "--cases", "5", cwd=folder, says="golds")
    print(f"works when installed from {source}")


def committed(archive: Path, folder: Path) -> str:
    """The URL of a new repository of these files: the checkout may have edits, or no history."""
    shutil.unpack_archive(archive, folder)
    (tree,) = folder.iterdir()
    (tree / "PKG-INFO").unlink()
    git = "git", "-c", "user.name=pyport", "-c", "user.email=", "-c", "commit.gpgsign=false"
    for command in (["init"], ["add", "."], ["commit", "-m", "Release"]):
        run(*git, *command, cwd=tree)
    return tree.as_uri().replace("file://", "git+file://localhost")  # older pips want a host


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # By way of the source archive, so that it is checked too.
        run(sys.executable, "-m", "build", "--outdir", folder, CHECKOUT, cwd=folder)
        (wheel,) = folder.glob("*.whl")
        check(wheel.as_uri(), folder / "wheel")
        (archive,) = folder.glob("*.tar.gz")
        check(committed(archive, folder / "repository"), folder / "git")


if __name__ == "__main__":
    main()
