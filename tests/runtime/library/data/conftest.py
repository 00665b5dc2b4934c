import io

import pytest

from pyport.matlab.exact.program import Program


@pytest.fixture
def run(tmp_path):
    """What a program prints. Its files are in ``tmp_path``."""

    def printed(source, **options):
        (tmp_path / "main.m").write_text(source, encoding="utf-8")
        output = io.StringIO()
        Program(tmp_path / "main.m", output=output, plots=False, **options).run()
        return output.getvalue()

    return printed
