"""Every planted error that changes what the Python prints is caught."""

from pathlib import Path
from random import Random

import pytest

from pyport.checking.verdicts import Verdict
from pyport.migration.migrating import Migration
from pyport.migration.originals import Settings
from scripts import mutants


@pytest.mark.parametrize(("name", "count"), [("algebra", 21), ("descent", 10), ("solvers", 8)])
def test_a_mutant_that_matters_is_different(name, count):
    program = Path(__file__).with_name("programs") / f"{name}.m"
    migration = Migration([program], [], Settings(seconds=60))
    assert migration.check(migration.runs[0]).verdict.passes
    chosen = mutants.chosen_mutants(migration, count, Random(0))
    that_matter = [trial for trial in mutants.trials(migration, chosen, 30) if trial.matters]
    assert len(that_matter) >= count // 3
    missed = [each for each in that_matter if each.report.verdict is not Verdict.DIFFERENT]
    assert not missed, "\n".join(f"{each.mutant.change}\n{each.report}" for each in missed)
