import inspect

import pytest

from pyport import UnsupportedError
from pyport.runtime.registry import declared
from tests.octave_cases import in_pyport


def takes_a_fixed_count(builtin):
    parameters = inspect.signature(builtin.implementation).parameters.values()
    return all(parameter.kind is not parameter.VAR_POSITIONAL for parameter in parameters)


def test_too_many_arguments_are_refused_under_the_matlab_name():
    names = [name for name, builtin in declared().items() if takes_a_fixed_count(builtin)]
    assert len(names) > 300
    for name in names:
        with pytest.raises(UnsupportedError, match=rf"too many arguments for [\w/]*\b{name}\b"):
            in_pyport(f"feval('{name}', {', '.join('1' * 12)});")
