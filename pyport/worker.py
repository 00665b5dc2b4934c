"""A child Python process, in a scratch folder, that can be given up on at any moment.

Whatever may hang, crash or write files runs there. When its parent goes, however abruptly, the
child ends the processes that it started and removes the folder.
"""

import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any, NoReturn, Self, TypeVar

from pyport.errors import PyportError

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_GRACE_SECONDS = 3
_MOST_WORKERS = 4
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

# In the child: the processes, each leading a group, that must not outlive it.
dependants: set[int] = set()


class WorkerDiedError(PyportError):
    """The child ended without a reply."""


class Worker:
    """Runs module-level functions in the child, one at a time."""

    def __init__(self) -> None:
        self._start()

    def restart(self) -> None:
        """With a new child and a new folder, after the last one hung or died."""
        self.close()
        self._start()

    def _start(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="pyport-")).resolve()
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=self.folder,
            env={**os.environ, "TMPDIR": str(self.folder)},
            start_new_session=True,
        )
        self._replies: queue.Queue[tuple[Any, Exception | None]] = queue.Queue()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def submit(self, function: Callable[..., Any], *args: Any) -> None:
        assert self._process.stdin is not None
        with suppress(BrokenPipeError):  # the listener reports a dead child
            _send(self._process.stdin, (function, args))

    def reply(self, seconds: float) -> Any:
        """What the function returned or raised; TimeoutError if it is still running."""
        try:
            value, error = self._replies.get(timeout=min(seconds, threading.TIMEOUT_MAX))
        except queue.Empty:
            raise TimeoutError from None
        if error is not None:
            raise error
        return value

    def close(self) -> None:
        assert self._process.stdin is not None and self._process.stdout is not None
        with suppress(BrokenPipeError):
            self._process.stdin.close()
        try:
            self._process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            kill(self._process.pid)
            self._process.wait()
        self._listener.join()
        self._process.stdout.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def _listen(self) -> None:
        assert self._process.stdout is not None
        _receive(self._process.stdout, self._replies)
        self._replies.put((None, WorkerDiedError("pyport's child process ended unexpectedly")))


def in_workers(
    work: Callable[[Worker, _Item], _Result], items: Sequence[_Item]
) -> list[_Result | None]:
    """Share the items among the cores. One that hangs or kills its worker gets None."""
    idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()

    def attempt(item: _Item) -> _Result | None:
        try:
            worker = idle.get_nowait()
        except queue.Empty:
            worker = stack.enter_context(Worker())
        try:
            result = work(worker, item)
        except (TimeoutError, WorkerDiedError):
            worker.close()
            return None
        idle.put(worker)
        return result

    from concurrent.futures import ThreadPoolExecutor  # most commands have no need of it

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS))
    with ExitStack() as stack:
        stack.callback(pool.shutdown, wait=False, cancel_futures=True)
        return list(pool.map(attempt, items))


def kill(leader: int) -> None:
    """End a process that leads its own group, and whatever it started."""
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.SIGKILL)


def serve() -> NoReturn:
    """The child's main loop."""
    # A time limit works by an interrupt, which a job in the background is born ignoring.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1):
        os.dup2(nowhere, descriptor)
    requests: queue.Queue[tuple[Callable[..., Any], tuple[Any, ...]]] = queue.Queue()
    threading.Thread(target=_follow_parent, args=(incoming, requests, Path.cwd())).start()
    while True:
        function, args = requests.get()
        try:
            _send(outgoing, (function(*args), None))
        except Exception as error:
            own = isinstance(error, PyportError)
            _send(outgoing, (None, error if own else PyportError(f"internal fault: {error!r}")))


def _follow_parent(incoming: IO[bytes], requests: queue.Queue[Any], folder: Path) -> NoReturn:
    try:
        _receive(incoming, requests)
    finally:
        for process in tuple(dependants):
            kill(process)
            with suppress(OSError):
                os.waitpid(process, 0)
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)


def _send(stream: IO[bytes], message: Any) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def _receive(stream: IO[bytes], messages: queue.Queue[Any]) -> None:
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))
