"""The language, construct by construct, against Octave."""

import re
from pathlib import Path

from tests.octave_cases import assert_same_as_octave

# One case a line; a line that starts with a space continues the case above.
CASES = re.split(r"\n(?=\S)", Path(__file__).with_name("language_cases.txt").read_text().strip())


def test_cases_print_what_octave_prints(octave_program):
    assert_same_as_octave(octave_program, CASES)
