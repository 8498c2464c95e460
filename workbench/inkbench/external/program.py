"""A program that stays running, and answers each line that it is sent."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
import weakref
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from inkbench.errors import InkError
from inkbench.external.outputs import BadAnswer
from inkbench.ink import Ink

_LONGEST_LINE, _LAST_WORDS = 16 << 20, 300


class Program:
    """It starts at the first question, and again after a failure. It ends with this object."""

    # One ink a call, so that the timeout is for one ink and a failure names it at once.
    largest_batch = 1

    def __init__(self, command: Sequence[Any]) -> None:
        if not command or not all(isinstance(word, str | os.PathLike) for word in command):
            raise InkError(f"a command is a list of words, such as ['./mine'], not {command!r}")
        self.command, self._folder = list(map(os.fspath, command)), os.getcwd()
        if shutil.which(self.command[0]) is None:
            raise InkError(f"there is no program {self.command[0]}, or it may not be run")
        self._running: _Process | None = None

    @property
    def name(self) -> str:
        return " ".join(Path(word).name for word in self.command[:2])[:40]

    def exchange(self, question: str, lines: int = 1) -> list[str]:
        """Send one line, and read ``lines`` of them."""
        if self._running is None or self._running.parent != os.getpid():
            self._running = _Process(self.command, self._folder)
        process = self._running
        try:
            return process.exchange(question, lines)
        except BadAnswer:
            if self._running is process:  # After a timeout, another may have started since.
                self.close()
            raise

    def close(self) -> None:
        process, self._running = self._running, None
        if process is not None:
            process.end()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_running": None}


class JsonProgram(Program):
    """The protocol of docs/outside.md. Its ids keep a stray line from shifting every answer."""

    _asked = 0

    def classes(self) -> Any:
        return self._ask({"ask": "classes"})

    def __call__(self, inks: list[Ink]) -> list[Any]:
        return [self._ask(_as_json(ink)) for ink in inks]

    def _ask(self, question: dict[str, Any]) -> Any:
        self._asked += 1
        (line,) = self.exchange(json.dumps({"id": self._asked, **question}))
        try:
            reply = json.loads(line)
            understood = reply["id"] == self._asked and ("answer" in reply or "error" in reply)
        except (ValueError, TypeError, KeyError, RecursionError):
            understood = False
        if not understood:
            self.close()
            raise BadAnswer(
                f'printed {line[:80]!r}, not {{"id": {self._asked}, "answer": ...}}. '
                "Anything else belongs on standard error"
            )
        if reply.get("error") is not None:
            raise BadAnswer(f"reported {str(reply['error'])[:_LAST_WORDS]!r}")
        return reply.get("answer")


def _as_json(ink: Ink) -> dict[str, Any]:
    """As in a case's file."""
    channels = {key: getattr(ink, key) for key in ("strokes", "times", "pressures")}
    lists = {key: value and [part.tolist() for part in value] for key, value in channels.items()}
    return lists | {"hidden": ink.hidden}


class _Process:
    def __init__(self, command: list[str], folder: str) -> None:
        self.parent = os.getpid()
        # A file, since a pipe that nobody reads would fill up and stop the program.
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        try:
            # A session of its own lets us end whatever it starts in turn.
            self._child = subprocess.Popen(
                command, cwd=folder, stderr=self._errors, start_new_session=True, **pipes
            )
        except OSError as error:
            self._errors.close()
            raise BadAnswer(f"could not be started: {error.strerror}") from error
        self.end = weakref.finalize(self, _end, self._child, self._errors, self.parent)

    def exchange(self, question: str, lines: int) -> list[str]:
        child: Any = self._child
        try:
            child.stdin.write(question.encode() + b"\n")
            child.stdin.flush()
            replies = [child.stdout.readline(_LONGEST_LINE) for _ in range(lines)]
        except (OSError, ValueError):
            replies = [b""]
        if not all(replies):
            raise BadAnswer(self._obituary())
        return [reply.decode(errors="replace").strip() for reply in replies]

    def _obituary(self) -> str:
        how, said = "closed its output", ""
        with suppress(subprocess.TimeoutExpired):
            status = self._child.wait(1)
            how = f"ended with status {status}" if status >= 0 else f"died of signal {-status}"
        with suppress(OSError, ValueError):
            self._errors.seek(max(self._errors.seek(0, os.SEEK_END) - _LAST_WORDS, 0))
            said = " ".join(self._errors.read().decode(errors="replace").split())
        return f"{how}, after saying {said!r}" if said else how


def _end(child: subprocess.Popen[bytes], errors: IO[bytes], parent: int) -> None:
    if parent != os.getpid():  # A forked copy of Python must leave its parent's program alone.
        return
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()
    for stream in (child.stdin, child.stdout, errors):
        # Closing the buffer would wait for a thread that is still reading it.
        with suppress(OSError, ValueError):
            getattr(stream, "raw").close()  # noqa: B009
