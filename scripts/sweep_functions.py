"""Migrate every folder of some repositories, and count how their functions fare.

    python scripts/sweep_functions.py REPOS [--keep DIR] [--only TEXT] [--timeout SECONDS]

A function is a .m file whose first function has parameters. Copies of one file count once.
Scripts have the timeout, and no keyboard. Read the code first: it is run.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import sweeps

from pyport.calls import calls_file
from pyport.calls.folder import Folder
from pyport.checking.verdicts import FOR_PYTHON
from pyport.errors import PyportError
from pyport.matlab.exact.translation import Output, write
from pyport.migration.migrating import Migration
from pyport.migration.originals import Settings
from pyport.migration.outputs import outputs

NO_CALL, BY_SCRIPT = "no call was found", "checked only through a script"


def folders(options: argparse.Namespace) -> Iterator[tuple[list[Path], list[Path]]]:
    """The files to migrate in each folder, and those of its functions that are new."""
    by_folder: dict[Path, list[Path]] = {}
    for job in sweeps.chosen(options):
        by_folder.setdefault(job.path.parent, []).append(job.path)
    known: set[bytes] = set()
    for home, files in by_folder.items():
        functions = list(filter(Folder(home, [], None).takes_arguments, files))
        new = [file for file in functions if file.read_bytes() not in known]
        known.update(file.read_bytes() for file in new)
        if new:
            yield (new if options.alone else files), new


def attempt(
    options: argparse.Namespace, job: tuple[list[Path], list[Path]]
) -> list[tuple[str, str]]:
    """For each function, what it counts as and its report."""
    files, functions = job
    place = files[0].parent.relative_to(options.repos)
    try:
        settings = Settings(seconds=options.timeout, guesses_answers=True, finds_calls=True)
        migration = Migration(files, [], settings)
        reports = migration.check_all().of_functions
    except PyportError as error:
        return [(NO_CALL, f"{place / each.name}: {error}") for each in functions]
    found = [each for each in migration.written.functions if each.file in functions]
    if options.keep:
        calls = calls_file.text_of([each.section(each.file.name) for each in found]).encode()
        extra = Output(files[0], place / calls_file.NAME, calls)
        write([*outputs(migration, place, notebooks=False), extra], options.keep, force=True)
    results = []
    for each in found:
        if report := reports.get(each.file):
            results.append((FOR_PYTHON[report.verdict], f"{place / each.file.name}: {report}"))
        else:
            kind = BY_SCRIPT if each.is_reached_by_script else NO_CALL
            results.append((kind, f"{place / each.file.name}: {kind}"))
    return results


def main() -> None:
    parser = sweeps.parser(__doc__, seconds=5)
    parser.add_argument("--keep", type=Path, help="write the Python and the calls here")
    parser.add_argument("--alone", action="store_true", help="leave the scripts out")
    options = parser.parse_args()
    options.repos = options.repos.absolute()
    total: Counter[str] = Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        for results in pool.map(partial(attempt, options), folders(options)):
            for kind, line in results:
                total[kind] += 1
                print(line, flush=True)
    print(f"\n{total.total()} functions")
    for kind, count in total.most_common():
        print(f"{count:7,}  {kind}")


if __name__ == "__main__":
    main()
