import io

import numpy as np
import pytest

from pyport.matlab.exact.program import Program
from pyport.runtime.solvers.usage import Usage
from pyport.runtime.storage import numeric
from pyport.runtime.values import Struct, as_text, is_text


class Ran:
    """A finished program. ``ran["lambda.lower"]`` is a value as text or a 2-D array."""

    def __init__(self, variables, usage, notes):
        self.variables, self.usage, self.notes = variables, usage, notes

    def __getitem__(self, path):
        name, *fields = path.split(".")
        value = self.variables[name]
        for field in fields:
            value = value.get_field(field)
        if type(value) is Struct:
            return list(value.fields)
        return as_text(value, path) if is_text(value) else numeric(value, path)

    def near(self, path, expected, tolerance=1e-6):
        expected = np.atleast_2d(expected)
        assert self[path].shape == expected.shape
        np.testing.assert_allclose(self[path], expected, tolerance, tolerance)


@pytest.fixture
def ran(tmp_path, capsys):
    def run(code):
        (tmp_path / "main.m").write_text(code)
        program = Program(tmp_path / "main.m", output=io.StringIO(), plots=False)
        variables = program.run()
        return Ran(variables, program.session.state(Usage), capsys.readouterr().err)

    return run
