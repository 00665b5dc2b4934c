"""Run ``pyport verify`` on all of MATLAB's saved output under some folders, and count the verdicts.

    python scripts/sweep_saved.py FOLDER... [--only TEXT] [--timeout SECONDS] [--full]

It finds live scripts, pages in an ``html`` folder, and ``.txt`` logs beside a folder's one script.
The programs are run, on copies: read them first.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from pyport.checking.saved import reading as saved
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source

VERDICT = re.compile(r"^(?:([A-Z][A-Z' ]+):|.* (agrees) with MATLAB)", re.MULTILINE)


def documents(folder: Path) -> Iterator[tuple[Path, Path]]:
    """Each program, with the file that holds its output."""
    yield from ((script, script) for script in sorted(folder.rglob("*.mlx")))
    for page in sorted(folder.rglob("html/*.html")):
        if (program := page.parents[1] / f"{page.stem}.m").is_file():
            yield program, page
    for log in sorted(folder.rglob("*.txt")):
        sources = {file: read_source(file) for file in log.parent.glob("*.m")}
        if not any(log.name in source for source in sources.values()):  # or it is their data
            scripts = [file for file, text in sources.items() if parse(text, str(file)).statements]
            yield from ((script, log) for script in scripts if len(scripts) == 1)


def holds_numbers(record: Path) -> bool:
    return bool(saved.rows_of(saved.read(record).as_one)[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--only", default="", help="a pattern that the file's path must have")
    parser.add_argument("--timeout", default="120")
    parser.add_argument("--full", action="store_true", help="show the report of each that fails")
    args = parser.parse_args()
    verdicts: Counter[str] = Counter()
    numbers: Counter[str] = Counter()
    for folder in args.folders:
        for program, record in documents(folder.resolve()):
            if not re.search(args.only, str(record)) or not holds_numbers(record):
                continue
            words = ["verify", program.name, "--timeout", args.timeout]
            words += ["--against", str(record.relative_to(program.parent))] * (record != program)
            done = subprocess.run(
                [sys.executable, "-m", "pyport", *words],
                cwd=program.parent,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            found = VERDICT.findall(done.stdout)
            verdict = "".join(found[-1]) if found else "no verdict"
            counts = re.search(r"^Compared (\d+) numbers? .*?(?:: (.*))?$", done.stdout, re.M)
            verdicts[verdict] += 1
            numbers[verdict] += int(counts[1]) if counts else 0
            shown = record.relative_to(folder.resolve())
            print(f"{verdict}\t{shown}\t{(counts and counts[2]) or ''}", flush=True)
            if args.full and verdict != "agrees":
                print(*(f"      {line}" for line in done.stdout.splitlines()), sep="\n")
    print(f"\n{verdicts.total()} documents hold numbers.")
    for verdict, count in verdicts.most_common():
        print(f"{count:4}  {verdict} ({numbers[verdict]} numbers compared)")


if __name__ == "__main__":
    main()
