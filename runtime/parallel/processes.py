"""A process that runs functions for this one. Unlike a thread, it can be stopped at any moment.

It is started afresh rather than by ``multiprocessing``, which would run the user's script again in it.
"""

from __future__ import annotations

import logging
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar, cast

import cloudpickle

from ..collector import collect_less_often
from ..errors import CytolayoutError, log
from ..progress import Listener, listening
from ..spelling import current_spelling, spelled

Result = TypeVar("Result")
Message = tuple[str, Any]

_STD_INPUT_HANDLE = -10


class WorkerError(CytolayoutError):
    """A function crashed, or its process died or was stopped."""


class TimeLimitError(WorkerError):
    """A function passed its time limit."""


class Worker:
    """Its process starts on first use, and again after each stop. One call runs at a time."""

    def __init__(self, environment: dict[str, str] | None = None, is_open: Callable[[], bool] = lambda: True) -> None:
        self._environment, self._is_open = environment or {}, is_open
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[Message] = queue.SimpleQueue()

    def call(
        self,
        function: Callable[[], Result],
        seconds: float | None = None,
        on_progress: Listener = lambda share, doing: None,
        on_notice: Callable[[int, str], None] = lambda level, text: log.log(level, "%s", text),
        is_wanted: Callable[[], bool] = lambda: True,
    ) -> Result:
        """Run a function there. The process is stopped after ``seconds``, or as soon as the result is not wanted."""
        if not self._is_open():
            raise WorkerError("Cancelled.")
        process, replies = self._started()
        deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
        try:
            with suppress(OSError):  # if it has died, its last reply says so
                _send(process.stdin, cloudpickle.dumps((function, current_spelling())))
            while is_wanted():
                if time.monotonic() > deadline:
                    raise TimeLimitError(f"Stopped after {seconds:g} seconds.")
                try:
                    kind, content = replies.get(timeout=0.05)
                except queue.Empty:
                    continue
                if kind in ("result", "error"):
                    break
                if kind == "end":
                    raise WorkerError(f"The process died (status {process.wait()}). It may have run out of memory.")
                (on_progress if kind == "progress" else on_notice)(*content)
            else:
                raise WorkerError("Cancelled.")
        except BaseException:
            self.stop()
            raise
        if kind == "error":
            raise content
        return content

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            _kill(process)
            process.wait()
            with suppress(OSError):
                cast("IO[bytes]", process.stdin).close()

    def _started(self) -> tuple[subprocess.Popen[bytes], queue.SimpleQueue[Message]]:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), **self._environment},
                start_new_session=True,  # so that a program which the function starts is stopped with it
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # or Ctrl-C reaches it on Windows
            )
            self._replies = queue.SimpleQueue()
            threading.Thread(target=_collect, args=(self._process.stdout, self._replies), daemon=True).start()
        return self._process, self._replies


def _kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if process.poll() is None or sys.platform != "win32":  # Windows soon gives an ended process's number away
            _kill_with_children(process.pid)
    process.kill()


def _kill_with_children(pid: int) -> None:
    if sys.platform == "win32":
        program = Path(os.environ["SYSTEMROOT"], "System32", "taskkill.exe")
        subprocess.run([program, "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        os.killpg(pid, signal.SIGKILL)


def _send(stream: IO[bytes] | None, content: bytes) -> None:
    assert stream is not None
    stream.write(len(content).to_bytes(8))
    stream.write(content)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes | None:
    size = int.from_bytes(stream.read(8))
    return content if size and len(content := stream.read(size)) == size else None


def _collect(stream: IO[bytes], replies: queue.SimpleQueue[Message]) -> None:
    with stream:
        while content := _receive(stream):
            try:
                replies.put(pickle.loads(content))
            except Exception as error:
                replies.put(("error", WorkerError(f"The result could not be read ({error}).")))
    replies.put(("end", None))


def _take_standard_input() -> IO[bytes]:
    """Keep the pipe for ourselves, and give all other code the null device.

    On Windows, loading a library such as SciPy's examines standard input, and hangs while a thread waits to read it.
    """
    pipe = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    if sys.platform == "win32":  # libraries with a C runtime of their own go by the handle, not by the descriptor
        import ctypes
        import msvcrt

        ctypes.windll.kernel32.SetStdHandle(_STD_INPUT_HANDLE, ctypes.c_void_p(msvcrt.get_osfhandle(0)))
    return pipe


def _serve() -> None:
    """The other side: run what arrives on standard input, and leave as soon as that closes, even in mid-call."""
    requests, replies, calls = _take_standard_input(), os.fdopen(os.dup(1), "wb"), queue.SimpleQueue[bytes]()
    os.dup2(2, 1)  # what a function prints must not get among the replies
    sending = threading.Lock()

    def reply(kind: str, content: Any) -> None:
        message = cloudpickle.dumps((kind, content))
        with sending:
            _send(replies, message)

    def listen() -> None:
        while content := _receive(requests):
            calls.put(content)
        with suppress(OSError):
            _kill_with_children(os.getpid())
        os._exit(0)

    class Notices(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            reply("notice", (record.levelno, record.getMessage()))

    log.addHandler(Notices())
    log.setLevel(logging.INFO)
    log.propagate = False
    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            function, spelling = pickle.loads(calls.get())
            with listening(lambda share, doing: reply("progress", (share, doing))), spelled(spelling):
                reply("result", function())
            del function  # it may hold a large request
        except CytolayoutError as error:
            reply("error", error)
        except MemoryError:
            reply("error", CytolayoutError("Out of memory."))
        except Exception as error:
            reply("error", CytolayoutError(f"It failed with {type(error).__name__}: {error}"))


if __name__ == "__main__":
    collect_less_often()
    _serve()
