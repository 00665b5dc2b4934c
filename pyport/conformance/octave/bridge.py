"""The only code that touches oct2py. It runs in a worker, never in the user's process.

Importing oct2py starts an Octave in the current folder, changes TERM and the logging set-up, and
deletes any file called octave-workspace at exit. Its calls swallow Ctrl-C, and its timeout starts
again with each line printed.
"""

import os

from pyport import worker
from pyport.conformance.octave.installation import OPTIONS, missing_oct2py
from pyport.errors import OctaveError


def prepare(environment: dict[str, str]) -> None:
    """Have an Octave waiting, whatever became of the last one."""
    if '"' in os.getcwd():  # oct2py pastes it into Octave code
        raise OctaveError("the temporary folder has a double quote in its name: set TMPDIR")
    os.environ.update(
        environment,
        OCTAVE_CLI_OPTIONS=" ".join(OPTIONS),
        OCT2PY_LOAD_OCTAVERC="false",
        OCT2PY_TEMP_DIR=os.getcwd(),
        OCT2PY_BACKEND="disable",
    )
    try:
        import oct2py
    except ImportError:
        raise missing_oct2py() from None
    worker.dependants.clear()
    try:
        process = oct2py.octave.feval("getpid")
    except Exception:  # the import could not start one, or it died while idle
        try:
            oct2py.octave = oct2py.Oct2Py()
            process = oct2py.octave.feval("getpid")
        except oct2py.Oct2PyError as error:
            raise OctaveError(f"Octave does not start: {error}") from None
    worker.dependants.add(int(process))


def make_calls(request: str) -> None:
    """Run pyport_calls.m. If Octave dies, the journal shows how far it came."""
    import oct2py

    try:
        oct2py.octave.feval("pyport_calls", request, nout=0, stream_handler=lambda line: None)
    except oct2py.Oct2PyError as error:
        if "Session died" not in str(error):
            raise OctaveError(str(error)) from None
