"""A child process spoken to in lines. It may crash, hang or flood, and leaves nothing behind."""

import os
import selectors
import signal
import subprocess
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress

import psutil

from rwgm import InputError
from rwgm_check.oracle.fault import Fault

MAX_LINE = 4 * 2**20  # bytes
STDERR_TAIL = 2000  # bytes of standard error to keep
CHUNK = 65536  # bytes read or written at a time
#: The most seconds between two looks at the pipes that count toward a timeout. A longer gap means
#: that the oracle itself was suspended, which is no fault of the program.
LONGEST_STEP = 0.5
#: An environment variable that all descendants inherit, even those that leave the process group.
MARKER = "RWGM_ORACLE_RUN"


def kill_marked(marker: str) -> None:
    """Kill every process whose environment variable `MARKER` has this value."""
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process.environ().get(MARKER) == marker:
                process.kill()


class ChildProcess:
    """A running command, with pipes that never block.

    `timeout` is the seconds allowed for a line. `marker` is a unique text, for `kill_marked`.
    """

    def __init__(self, command: Sequence[str], timeout: float, marker: str) -> None:
        if os.name != "posix":
            raise InputError("the oracle runs programs on Linux and macOS; on Windows, use WSL")
        self._timeout = timeout
        self._marker = marker
        try:
            self._child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                bufsize=0,
                start_new_session=True,
                env={**os.environ, MARKER: self._marker},
            )
        except OSError as error:
            raise InputError(f"cannot start {command[0]!r}: {error.strerror}") from None
        assert self._child.stdin and self._child.stdout and self._child.stderr
        self._stdin = self._child.stdin
        self._stdout = self._child.stdout
        self._stderr = self._child.stderr
        for pipe in self._stdin, self._stdout, self._stderr:
            os.set_blocking(pipe.fileno(), False)
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._stdout, selectors.EVENT_READ)
        self._selector.register(self._stderr, selectors.EVENT_READ)
        self._unsent = bytearray()
        self._waiting_to_write = False
        self._lines: deque[bytes] = deque()
        self._partial_line = b""
        self._stdout_ended = False
        self._stderr_tail = b""

    def send(self, data: bytes) -> None:
        """Queue the data. It goes out as the program reads, so a full pipe blocks nothing."""
        self._unsent += data
        self._write_unsent()

    def receive(self) -> bytes:
        """Wait for the next line of output. Raise `Fault` on a crash, timeout or endless line."""
        if not self._lines:
            self._wait_for_line()
        return self._lines.popleft()

    def close(self, *, politely: bool = False) -> str:
        """End the program and all that it started, and return the end of its standard error.

        `politely` first closes its input, and gives it a second to end by itself.
        """
        try:
            self._transfer(0)
            if politely and not self._waiting_to_write:
                self._stdin.close()
                self._read_last_output(1)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
            kill_marked(self._marker)
            self._child.wait()
            self._selector.close()
            for pipe in self._stdin, self._stdout, self._stderr:
                pipe.close()
        return self._stderr_tail.decode(errors="replace")

    def _write_unsent(self) -> None:
        """Write as much queued data as the pipe takes, and watch the pipe while some is left."""
        try:
            written = os.write(self._stdin.fileno(), self._unsent[:CHUNK])
            del self._unsent[:written]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self._unsent.clear()
        if self._unsent and not self._waiting_to_write:
            self._selector.register(self._stdin, selectors.EVENT_WRITE)
        elif self._waiting_to_write and not self._unsent:
            self._selector.unregister(self._stdin)
        self._waiting_to_write = bool(self._unsent)

    def _transfer(self, seconds: float) -> None:
        """Wait at most so long for a pipe to be ready, then read or write each one that is."""
        for key, _ in self._selector.select(seconds):
            if key.fileobj is self._stdin:
                self._write_unsent()
                continue
            data = os.read(key.fd, CHUNK)
            if not data:
                self._selector.unregister(key.fileobj)
                if key.fileobj is self._stdout:
                    self._stdout_ended = True
            elif key.fileobj is self._stderr:
                self._stderr_tail = (self._stderr_tail + data)[-STDERR_TAIL:]
            else:
                *whole_lines, self._partial_line = (self._partial_line + data).split(b"\n")
                self._lines += whole_lines

    def _wait_for_line(self) -> None:
        """Read until a line is whole. A crash, a timeout or an endless line raises a fault."""
        waited = 0.0
        last_look = time.monotonic()
        self._transfer(0.05)
        while not self._lines:
            now = time.monotonic()
            waited += min(now - last_look, LONGEST_STEP)
            last_look = now
            if len(self._partial_line) > MAX_LINE:
                reason = f"an endless line: over 4 MiB, from {self._partial_line_start()!r}"
                raise Fault("protocol-error", reason)
            if self._stdout_ended or self._child.poll() is not None:
                self._read_last_output(0.1)
                if not self._lines:
                    raise self._crash_fault()
            elif waited > self._timeout:
                raise self._timeout_fault()
            else:
                self._transfer(0.05)

    def _partial_line_start(self) -> str:
        """The first 40 bytes of the unfinished line, as text for a fault."""
        return self._partial_line[:40].decode(errors="replace")

    def _read_last_output(self, seconds: float) -> None:
        """Read for at most so long, until the pipes close or a line is whole or too long."""
        deadline = time.monotonic() + seconds
        while self._selector.get_map() and time.monotonic() < deadline:
            if self._lines or len(self._partial_line) > MAX_LINE:
                return
            self._transfer(0.02)

    def _crash_fault(self) -> Fault:
        """The fault of a program whose output ended before its answer, which says how it ended."""
        self._read_last_output(0.5)
        try:
            status = self._child.wait(1)
        except subprocess.TimeoutExpired:
            return Fault("crashed", "the program closed its standard output before it answered")
        if status < 0:
            how = f"was killed by signal {-status} ({signal.strsignal(-status)})"
        else:
            how = f"exited with status {status}"
        return Fault("crashed", f"the program {how} before it answered", kind=how)

    def _timeout_fault(self) -> Fault:
        """The fault of a program that gave no line in time, which says if it failed to flush.

        To find out, this may close the program's input, which makes it flush what it held back.
        """
        waited = f"no answer within {self._timeout:g} s"
        if self._partial_line:
            start = self._partial_line_start()
            if len(self._partial_line) > 1000:
                return Fault("protocol-error", f"an endless line, from {start!r}")
            return Fault("timeout", f"{waited}: it wrote {start!r} but no newline")
        self._unsent.clear()
        self._write_unsent()
        self._stdin.close()
        self._read_last_output(min(self._timeout, 1))
        if self._lines or self._partial_line:
            return Fault(
                "timeout", f"{waited}, but one once its input ended: flush after each line"
            )
        return Fault("timeout", f"{waited}: the program hangs, or needs a longer --timeout")
