"""Plant errors in the Python of many scripts, and count how many the check catches.

    python scripts/sweep_mutants.py REPOS [--list FILE.tsv] [--each N] [--seed S] [--only TEXT]

REPOS is a folder of repositories. Only quick scripts that pass are used. Each error that matters
and is not called DIFFERENT is listed. Read the code first: it is run, and not only on copies.
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from random import Random

import mutants
import sweeps

from pyport.checking.verdicts import FOR_PYTHON, Verdict
from pyport.errors import PyportError
from pyport.migration.migrating import Migration
from pyport.migration.originals import Settings

_QUICK_SECONDS = 3


def attempt(options: argparse.Namespace, job: sweeps.Script) -> list[mutants.Trial]:
    try:
        migration = Migration([job.path], [], Settings(job.search, seconds=options.timeout))
    except PyportError:
        return []
    if not migration.runs or not (run := migration.runs[0]).original.printed:
        return []
    if run.seconds > _QUICK_SECONDS or not migration.check(run).verdict.passes:
        return []
    random = Random(f"{job.path.relative_to(options.repos)} {options.seed}")
    chosen = mutants.chosen_mutants(migration, options.each, random)
    return list(mutants.trials(migration, chosen, options.timeout))


def main() -> None:
    parser = sweeps.parser(__doc__, seconds=10)
    parser.add_argument("--each", type=int, default=7, help="mutants of each script")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    jobs = [job for job in sweeps.chosen(options) if job.path.is_file()]
    planted: Counter[str] = Counter()
    verdicts: Counter[tuple[str, Verdict]] = Counter()  # of those that matter
    scripts = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for job, trials in zip(jobs, pool.map(partial(attempt, options), jobs), strict=True):
            scripts += bool(trials)
            planted.update(trial.mutant.kind for trial in trials)
            for mutant, _, report in (trial for trial in trials if trial.matters):
                verdicts[mutant.kind, report.verdict] += 1
                if report.verdict is not Verdict.DIFFERENT:
                    print(
                        job.path.relative_to(options.repos),
                        mutant.change,
                        report,
                        sep="\n  ",
                        flush=True,
                    )
    print(f"\n{planted.total()} mutants of {scripts} scripts. Of those that change the output:")
    for kind in mutants.KINDS:
        found = [
            f"{n} {FOR_PYTHON[verdict]}" for (of, verdict), n in verdicts.items() if of == kind
        ]
        print(f"{kind:10} {planted[kind]:5} planted: {', '.join(found)}")


if __name__ == "__main__":
    main()
