"""A child process spoken to in lines. It may crash, hang or flood, and leaves nothing behind."""

import os
import secrets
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

MAX_LINE = 4 * 2**20
TAIL = 2000  # bytes of standard error to keep
MARK = "RWGM_ORACLE_RUN"  # inherited by all descendants, even those that leave the process group


class Process:
    def __init__(self, command: Sequence[str], timeout: float) -> None:
        if os.name != "posix":
            raise InputError("the oracle runs programs on Linux and macOS; on Windows, use WSL")
        self._timeout, self._mark = timeout, secrets.token_hex(8)
        try:
            self._child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                bufsize=0,
                start_new_session=True,
                env={**os.environ, MARK: self._mark},
            )
        except OSError as error:
            raise InputError(f"cannot start {command[0]!r}: {error.strerror}") from None
        assert self._child.stdin and self._child.stdout and self._child.stderr
        self._pipes = self._in, self._out, self._err = (
            self._child.stdin,
            self._child.stdout,
            self._child.stderr,
        )
        self._selector = selectors.DefaultSelector()
        for pipe in self._pipes:
            os.set_blocking(pipe.fileno(), False)
        self._selector.register(self._out, selectors.EVENT_READ)
        self._selector.register(self._err, selectors.EVENT_READ)
        self._lines: deque[bytes] = deque()
        self._unsent, self._partial, self._tail = bytearray(), b"", b""
        self._writing = self._ended = False

    def send(self, data: bytes) -> None:
        """Queue the data. It goes out as the program reads, so a full pipe blocks nothing."""
        self._unsent += data
        self._flush()

    def _flush(self) -> None:
        try:
            del self._unsent[: os.write(self._in.fileno(), self._unsent[:65536])]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self._unsent.clear()
        if self._writing != bool(self._unsent):
            self._writing = not self._writing
            if self._writing:
                self._selector.register(self._in, selectors.EVENT_WRITE)
            else:
                self._selector.unregister(self._in)

    def _pump(self, seconds: float) -> None:
        for key, _ in self._selector.select(seconds):
            if key.fileobj is self._in:
                self._flush()
            elif not (data := os.read(key.fd, 65536)):
                self._selector.unregister(key.fileobj)
                self._ended |= key.fileobj is self._out
            elif key.fileobj is self._err:
                self._tail = (self._tail + data)[-TAIL:]
            else:
                *whole, self._partial = (self._partial + data).split(b"\n")
                self._lines += whole

    def receive(self) -> bytes:
        """The next line, or the fault that explains why there is none."""
        if not self._lines:
            deadline = time.monotonic() + self._timeout
            self._pump(0.05)
            while not self._lines:
                if len(self._partial) > MAX_LINE:
                    start = self._partial[:40].decode(errors="replace")
                    raise Fault("protocol-error", f"an endless line: over 4 MiB, from {start!r}")
                if self._ended or self._child.poll() is not None:
                    self._drain(0.1)
                    if not self._lines:
                        raise self._death()
                elif time.monotonic() > deadline:
                    raise self._silence()
                else:
                    self._pump(0.05)
        return self._lines.popleft()

    def _drain(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while self._selector.get_map() and time.monotonic() < deadline:
            if self._lines or len(self._partial) > MAX_LINE:
                return
            self._pump(0.02)

    def _death(self) -> Fault:
        self._drain(0.5)
        try:
            status = self._child.wait(1)
        except subprocess.TimeoutExpired:
            return Fault("crashed", "the program closed its standard output before it answered")
        how = f"exited with status {status}"
        if status < 0:
            how = f"was killed by signal {-status} ({signal.strsignal(-status)})"
        return Fault("crashed", f"the program {how} before it answered", kind=how)

    def _silence(self) -> Fault:
        """Ending its input makes a program flush what it held back, which tells the two apart."""
        waited = f"no answer within {self._timeout:g} s"
        if self._partial:
            start = self._partial[:40].decode(errors="replace")
            if len(self._partial) > 1000:
                return Fault("protocol-error", f"an endless line, from {start!r}")
            return Fault("timeout", f"{waited}: it wrote {start!r} but no newline")
        self._unsent.clear()
        self._flush()
        self._in.close()
        self._drain(min(self._timeout, 1))
        if self._lines or self._partial:
            return Fault(
                "timeout", f"{waited}, but one once its input ended: flush after each line"
            )
        return Fault("timeout", f"{waited}: the program hangs, or needs a longer --timeout")

    def close(self, *, politely: bool = False) -> str:
        """End the program and all that it started. Returns the end of its standard error."""
        try:
            self._pump(0)
            if politely and not self._writing:
                self._in.close()
                self._drain(1)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
            for other in psutil.process_iter():
                with suppress(psutil.Error, OSError):
                    if other.environ().get(MARK) == self._mark:
                        other.kill()
            self._child.wait()
            self._selector.close()
            for pipe in self._pipes:
                pipe.close()
        return self._tail.decode(errors="replace")
