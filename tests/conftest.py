import os
import shutil

import pytest
from hypothesis import settings

os.environ["PYPORT_RAISE_FAULTS"] = "1"  # or a fault in the emitter would become a marked line
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def octave_program():
    """Octave's path. Without it a test skips, except in CI, where it fails."""
    chosen = os.environ.get("OCTAVE_EXECUTABLE")
    program = shutil.which(chosen or "octave-cli") or shutil.which(chosen or "octave")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("GNU Octave is not installed")
    return program
