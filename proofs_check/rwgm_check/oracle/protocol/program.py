"""The protocol: one JSON object a line, to and from a program in any language."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from rwgm import HST, Chance, Instance
from rwgm.exact.errors import brief
from rwgm_check.oracle.fault import Fault, Game, new_seed, one_by_one
from rwgm_check.oracle.protocol.encoding import content
from rwgm_check.oracle.protocol.process import Process
from rwgm_check.oracle.rules.theorem_1 import read_tree

PROTOCOL = 1
MAX_DRAWS = 100_000  # for one answer
_WANTED = {bool: "true", int: "an integer", list: "a table"}


def _line(message: dict[str, Any]) -> bytes:
    return json.dumps(message).encode() + b"\n"


@lru_cache(maxsize=8)
def _script(instance: Instance) -> tuple[bytes, list[bytes]]:
    """A game's messages. The first has %d where its seed goes."""
    file = content(instance)
    rest = _line({"metric": file["metric"], "servers": file["servers"]})
    start = b'{"op": "start", "seed": %d, ' + rest[1:].replace(b"%", b"%%")
    return start, [_line({"op": "request", "point": r}) for r in file["requests"]]


def _parse(line: bytes) -> dict[str, Any]:
    try:
        reply = json.loads(line.decode("utf-8-sig"))
    except (ValueError, RecursionError):
        reply = None
    if not isinstance(reply, dict):
        text = brief(line.decode(errors="replace"))
        raise Fault(
            "protocol-error", f"{text} is garbage, not a JSON object; log to standard error"
        )
    return reply


_parse_short = lru_cache(maxsize=1024)(_parse)  # most replies repeat


def _member(reply: dict[str, Any], key: str, kind: type, wanted: str) -> Any:
    if type(reply.get(key)) is not kind:
        raise _unexpected(reply, f'"{key}": {wanted}')
    return reply[key]


def _unexpected(reply: dict[str, Any], wanted: str) -> Fault:
    return Fault(
        "protocol-error", f"expected {wanted}, but got {brief(json.dumps(reply))}", kind=wanted
    )


class Program:
    """A command under test. After a fault it is started afresh, so that shrinking can go on."""

    def __init__(self, command: Sequence[str], timeout: float, *, on_trees: bool) -> None:
        """`on_trees`: whether it is judged as a rule that needs a tree, and so may reveal one."""
        self._command, self._timeout, self._on_trees = command, timeout, on_trees
        self._process: Process | None = None
        self.draws, self.messages = False, 0
        self.name: str | None = None
        self.metrics: list[str] = ["hst"]
        self.embeds = False

    @contextmanager
    def _talking(self) -> Iterator[Process]:
        try:
            if self._process is None:
                self._process = Process(self._command, self._timeout)
                self._greet(self._process)
            yield self._process
        except Fault as fault:
            fault.stderr = self.close()
            raise

    def close(self, *, politely: bool = False) -> str:
        process, self._process = self._process, None
        return process.close(politely=politely) if process else ""

    def hello(self) -> None:
        """Start the program, and learn its name and where its randomness comes from."""
        with self._talking():
            pass

    def _greet(self, process: Process) -> None:
        process.send(_line({"op": "hello", "protocol": PROTOCOL}))
        reply = _parse(process.receive())
        metrics = reply.get("metrics", self.metrics)
        if reply.get("protocol") != PROTOCOL or reply.get("randomness") not in ("oracle", "own"):
            raise _unexpected(reply, '"protocol": 1 and "randomness": "oracle" or "own"')
        if not isinstance(metrics, list):
            raise _unexpected(reply, '"metrics" to be a list')
        self.name, self.metrics = str(reply.get("name", ""))[:100], metrics
        self.draws = reply["randomness"] == "oracle"
        self.embeds = self._on_trees and reply.get("embeds") is True

    def _reply(self, process: Process, key: str, kind: type, chance: Chance) -> dict[str, Any]:
        """The reply that has the key, once any draws have been served."""
        for _ in range(MAX_DRAWS):
            line = process.receive()
            self.messages += 1
            reply = _parse_short(line) if len(line) < 100 else _parse(line)
            if type(value := reply.get(key)) is kind and value is not False:
                return reply
            if "draw" not in reply:
                raise _unexpected(reply, f'"{key}": {_WANTED[kind]}')
            if not self.draws:
                raise Fault("protocol-error", 'it asked for a draw, but its randomness is "own"')
            if type(reply["draw"]) is not int or reply["draw"] < 1:
                raise _unexpected(reply, '"draw": an integer of at least 1')
            process.send(b'{"value": %d}\n' % chance.below(reply["draw"]))
        raise Fault("timeout", f"it asked for {MAX_DRAWS:,} draws and gave no answer")

    def _reveals(self, instance: Instance) -> bool:
        return self.embeds and not isinstance(instance.metric, HST)

    def _answers(
        self, instance: Instance, ask: Callable[[bytes, str, type], dict[str, Any]], seed: int
    ) -> Iterator[Any]:
        start, requests = _script(instance)
        reveals = self._reveals(instance)
        reply = ask(start % seed, "ok", bool)
        if reveals:
            yield read_tree(_member(reply, "tree", dict, "an object"), len(instance.servers))
        for request in requests:
            reply = ask(request, "server", int)
            server = reply["server"]
            yield (_member(reply, "via", int, "a nearest server"), server) if reveals else server

    def play(self, instance: Instance, chance: Chance, seed: int) -> Iterator[Any]:
        """The draws for a revealed tree follow from the seed, so that a walk keeps to one tree."""
        reveals = self._reveals(instance)

        def ask(message: bytes, key: str, kind: type) -> dict[str, Any]:
            source = Chance.seeded(seed) if reveals and key == "ok" else chance
            return self._ask(message, key, kind, source)

        return self._answers(instance, ask, seed)

    def sample(self, instance: Instance, chance: Chance, games: int) -> list[Game]:
        """With no draws to wait for, whole games are sent ahead, which is several times faster."""
        if self.draws:
            return one_by_one(self, instance, chance, games)
        start, requests = _script(instance)
        game = start + b"".join(requests).replace(b"%", b"%%")
        with self._talking() as process:

            def heard(_: bytes, key: str, kind: type) -> dict[str, Any]:
                return self._reply(process, key, kind, chance)

            process.send(b"".join(game % new_seed(chance) for _ in range(games)))
            return [tuple(self._answers(instance, heard, 0)) for _ in range(games)]

    def _ask(self, message: bytes, key: str, kind: type, chance: Chance) -> dict[str, Any]:
        with self._talking() as process:
            process.send(message)
            return self._reply(process, key, kind, chance)

    def embed(self, question: dict[str, Any], chance: Chance, seed: int) -> list[Any]:
        message = {"op": "embed", "seed": seed, **question}
        table: list[Any] = self._ask(_line(message), "distances", list, chance)["distances"]
        return table
