"""The pytest fixture. Only asking for it imports pytest."""

import os
from collections.abc import Iterator

import pytest

from pyport.conformance.octave.session import OctaveSession
from pyport.errors import MissingDependencyError


@pytest.fixture(scope="session")
def octave_session() -> Iterator[OctaveSession]:
    """One Octave for all tests. Without Octave or oct2py they skip, or fail where CI is set."""
    try:
        session = OctaveSession()
    except MissingDependencyError as error:
        missing = str(error)
    else:
        with session:
            yield session
        return
    if os.environ.get("CI"):
        pytest.fail(missing, pytrace=False)
    pytest.skip(missing)
