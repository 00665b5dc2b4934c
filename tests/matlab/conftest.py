import io

import pytest

from pyport.matlab.exact.program import Program


@pytest.fixture
def write(tmp_path):
    """Write files under a fresh folder; gives the path of the first."""

    def write_files(files):
        for name, content in files.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / next(iter(files))

    return write_files


@pytest.fixture
def run(write):
    """What a program prints. It is a string, or a dict of files whose first is the main one."""

    def run_program(files, **options):
        main = write(files if isinstance(files, dict) else {"main.m": files})
        output = io.StringIO()
        Program(main, output=output, plots=False, **options).run()
        return output.getvalue()

    return run_program
