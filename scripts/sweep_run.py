"""Run many scripts, each on a copy of its repository, and count why the others stop.

    python scripts/sweep_run.py REPOS [--list FILE.tsv] [--only TEXT] [--octave] [--save FILE.tsv]

Without a list, every script under REPOS is tried. Read the code first: it is run.
A function that lies in another folder of the repository is put on the path, as its author had it.
The time limit is of CPU time, so that a busy machine gives the same counts. It needs POSIX.
"""

import argparse
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import sweeps

from pyport.errors import PyportError
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source

RUNS = "runs"
_PATIENCE = 6  # a script that waits, and so uses no CPU, gets this many times the limit
_NO_SCREEN = {"DISPLAY": "", "WAYLAND_DISPLAY": "", "MPLBACKEND": "", "OPENBLAS_NUM_THREADS": "1"}


def is_script(path: Path) -> bool:
    try:
        return bool(parse(read_source(path), path.name).statements)
    except PyportError:
        return True  # running it gives the reason


def pyport(command: str, script: sweeps.Script, seconds: int, *flags: str) -> tuple[int, str]:
    """The exit code, and the end of what tells the outcome. Time that ran out is SIGXCPU."""
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as told:
        copy = Path(scratch, script.home.name)
        shutil.copytree(script.home, copy, symlinks=True, ignore=shutil.ignore_patterns(".git"))
        path, *search = (
            copy / each.relative_to(script.home) for each in (script.path, *script.search)
        )
        words = [sys.executable, "-m", "pyport", command, path, *flags]
        words += [word for folder in search for word in ("--path", folder)]
        try:
            code = subprocess.run(
                words,
                cwd=path.parent if path.parent.is_dir() else copy,
                env=os.environ | _NO_SCREEN,
                stdin=subprocess.DEVNULL,
                stdout=told if command == "verify" else subprocess.DEVNULL,
                stderr=told,
                timeout=_PATIENCE * seconds,
                preexec_fn=partial(_limit, seconds),
            ).returncode
        except subprocess.TimeoutExpired:
            code = -signal.SIGXCPU
        told.seek(max(told.seek(0, os.SEEK_END) - 20_000, 0))
        return code, told.read().decode(errors="replace").replace(f"{copy}{os.sep}", "")


def _limit(seconds: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 5))


def outcome(code: int, errors: str, seconds: int) -> str:
    if code == 0:
        return RUNS
    if code == -signal.SIGXCPU:
        return f"not done in {seconds} s"
    if "Traceback (most recent call last)" in errors:
        return f"traceback: {errors.splitlines()[-1]}"
    messages = re.findall(r"^error: (.*)", errors, re.MULTILINE)
    return " ".join(messages[-1].split()) if messages else f"exit code {code}"


def beside_octave(script: sweeps.Script, seconds: int) -> str:
    """The verdict of ``pyport verify``, and after a colon its cause."""
    _, said = pyport("verify", script, 4 * seconds, "--timeout", str(seconds))
    if said.endswith("agrees with Octave.\n"):
        return "agrees with Octave"
    verdicts = re.findall(r"^([A-Z][A-Z' ]{6,}[A-Z])\b:? ?(.*)", said, re.MULTILINE)
    return f"{verdicts[-1][0].lower()}: {verdicts[-1][1]}" if verdicts else "no verdict"


def lacking_folder(script: sweeps.Script, result: str) -> Path | None:
    """Where an undefined function is, if one file of that name is nearer than all others."""
    if not (name := re.search(r"'(\w+)' undefined", result)):
        return None
    for above in script.path.relative_to(script.home).parents:
        if found := list((script.home / above).rglob(f"{name[1]}.m")):
            is_new = len(found) == 1 and found[0].parent not in (*script.search, script.path.parent)
            return found[0].parent if is_new else None
    return None


def attempt(options: argparse.Namespace, script: sweeps.Script) -> str:
    if not script.path.is_file():
        return "no such file"
    flags = ["--force", *["--plot", "figures"] * options.draw]  # it is a copy
    while True:
        result = outcome(*pyport("run", script, options.timeout, *flags), options.timeout)
        if (folder := lacking_folder(script, result)) is None:
            break
        script.search.append(folder)
        added = (each.relative_to(script.home).as_posix() for each in script.search)
        script.row["also_on_path"] = ";".join(added)
    if result == RUNS and options.octave:
        return f"{RUNS}, {beside_octave(script, options.timeout)}"
    return result


def kind_of(result: str) -> str:
    """Without the place or a verdict's cause, so that the same reasons count together."""
    if result.startswith(RUNS):
        return result.partition(":")[0]
    return re.sub(r"^.*?\.m(lx)?(:\d+)+: ", "", result)[:110]


def main() -> None:
    parser = sweeps.parser(__doc__, seconds=25)
    parser.add_argument("--octave", action="store_true", help="compare, as pyport verify does")
    parser.add_argument("--draw", action="store_true", help="also draw the figures")
    parser.add_argument("--save", type=Path, help="write the list here, with a column `now`")
    options = parser.parse_args()
    if options.save and options.save.exists():
        parser.error(f"{options.save} exists already")
    scripts = [each for each in sweeps.chosen(options) if options.list or is_script(each.path)]
    if not scripts:
        parser.error("no script is chosen")
    counts: Counter[str] = Counter()
    with (
        ThreadPoolExecutor(options.jobs or os.cpu_count()) as pool,
        open(options.save or os.devnull, "w", buffering=1, encoding="utf-8") as saved,
    ):
        for script in scripts:
            script.row.setdefault("also_on_path", "")
        print(*scripts[0].row | {"now": ""}, sep="\t", file=saved)
        results = pool.map(partial(attempt, options), scripts)
        for script, result in zip(scripts, results, strict=True):
            print(f"{script.path.relative_to(options.repos)}: {result}", flush=True)
            print(*(script.row | {"now": result}).values(), sep="\t", file=saved)
            counts[kind_of(result)] += 1
    ran = sum(count for kind, count in counts.items() if kind.split(",")[0] == RUNS)
    print(f"\n{ran:,} of {len(scripts):,} run to the end ({ran / len(scripts):.1%})")
    for kind, count in counts.most_common():
        print(f"{count:7,}  {kind}")


if __name__ == "__main__":
    main()
