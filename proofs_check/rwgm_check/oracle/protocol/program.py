"""The protocol: one JSON object a line, to and from a program in any language."""

import json
import secrets
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from rwgm import HST, Chance, Instance
from rwgm.exact.errors import brief
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.implementation import GameAnswers, new_seed, play_one_by_one
from rwgm_check.oracle.protocol.encoding import encode_instance
from rwgm_check.oracle.protocol.process import ChildProcess, kill_marked
from rwgm_check.oracle.protocol.revealed_tree import read_tree

PROTOCOL = 1
MAX_DRAWS = 100_000  # for one answer

Reply: TypeAlias = dict[str, Any]

#: For the key of each kind of answer, the type of its value and what a report calls that.
_ANSWER_TYPES = {
    "ok": (bool, "true"),
    "server": (int, "an integer"),
    "distances": (list, "a table"),
}


class _GameMessages(NamedTuple):
    start: bytes  #: a template, with %d where the seed goes
    requests: list[bytes]


def _json_line(message: dict[str, Any]) -> bytes:
    """The message as one line of JSON, in bytes and ending with a newline."""
    return json.dumps(message).encode() + b"\n"


@lru_cache(maxsize=8)
def _game_messages(instance: Instance) -> _GameMessages:
    """The lines that a program is sent in a game of the instance, encoded once for many games."""
    content = encode_instance(instance)
    setting = _json_line({"metric": content["metric"], "servers": content["servers"]})
    start = b'{"op": "start", "seed": %d, ' + setting.removeprefix(b"{").replace(b"%", b"%%")
    requests = [_json_line({"op": "request", "point": point}) for point in content["requests"]]
    return _GameMessages(start, requests)


def _parse(line: bytes) -> Reply:
    """The JSON object on the line. Anything else is a protocol error."""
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


_parse_cached = lru_cache(maxsize=1024)(_parse)  # most short replies repeat


def _required_member(reply: Reply, key: str, value_type: type, wanted: str) -> Any:
    """Return `reply[key]` if it has this type, or raise a protocol error that names `wanted`."""
    if type(reply.get(key)) is not value_type:
        raise _unexpected(reply, f'"{key}": {wanted}')
    return reply[key]


def _unexpected(reply: Reply, wanted: str) -> Fault:
    """The protocol error of a reply that lacks what was wanted."""
    return Fault(
        "protocol-error", f"expected {wanted}, but got {brief(json.dumps(reply))}", kind=wanted
    )


class Program:
    """A command under test, as an `Implementation` and as an embedding.

    After a fault it is started afresh, so that shrinking can go on. `may_embed` says whether it is
    judged as an algorithm that needs a tree, as only those may reveal one.
    """

    def __init__(self, command: Sequence[str], timeout: float, *, may_embed: bool) -> None:
        self._command = command
        self._timeout = timeout
        self._may_embed = may_embed
        self._process: ChildProcess | None = None
        self._marker = secrets.token_hex(8)
        self.messages = 0
        # Its reply to hello sets these four.
        self.name: str | None = None
        self.metrics: list[str] = ["hst"]
        self.asks_for_draws = False
        self.embeds = False

    def start(self) -> None:
        """Start the program, and learn its name, its metrics and its source of randomness."""
        with self._running_process():
            pass

    def close(self, *, politely: bool = False) -> str:
        """End the program if it is running, and return the end of its standard error."""
        process = self._process
        self._process = None
        return process.close(politely=politely) if process else ""

    def kill(self) -> None:
        """Kill the program and all that it started, even if it is half started or half closed."""
        kill_marked(self._marker)

    def play(self, instance: Instance, chance: Chance, seed: int) -> Iterator[Any]:
        """Play one game. A revealed tree's draws come from `seed`, so equal seeds give one tree."""
        reveals_tree = self._reveals_tree(instance)

        def ask(message: bytes, key: str) -> Reply:
            if reveals_tree and key == "ok":
                return self._ask(message, key, Chance.seeded(seed))
            return self._ask(message, key, chance)

        return self._game_answers(instance, ask, seed)

    def sample(self, instance: Instance, chance: Chance, games: int) -> list[GameAnswers]:
        """Play so many games. If the program asks for no draws, all are sent ahead, for speed."""
        if self.asks_for_draws:
            return play_one_by_one(self, instance, chance, games)
        start, requests = _game_messages(instance)
        template = start + b"".join(requests).replace(b"%", b"%%")
        with self._running_process() as process:

            def only_listen(_already_sent: bytes, key: str) -> Reply:
                return self._await_answer(process, key, chance)

            process.send(b"".join(template % new_seed(chance) for _ in range(games)))
            return [tuple(self._game_answers(instance, only_listen, 0)) for _ in range(games)]

    def embed(self, points: dict[str, Any], chance: Chance, seed: int) -> list[Any]:
        """Ask for a random tree, and return its distances unchecked.

        `points` holds the members of the message that describe the points.
        """
        message = _json_line({"op": "embed", "seed": seed, **points})
        table: list[Any] = self._ask(message, "distances", chance)["distances"]
        return table

    @contextmanager
    def _running_process(self) -> Iterator[ChildProcess]:
        """Yield the process, started if need be. On a `Fault`, end it and attach its stderr."""
        try:
            if self._process is None:
                self._process = ChildProcess(self._command, self._timeout, self._marker)
                self._exchange_hello(self._process)
            yield self._process
        except Fault as fault:
            fault.stderr = self.close()
            raise

    def _exchange_hello(self, process: ChildProcess) -> None:
        """Send `hello`, check the reply, and note what the program says of itself."""
        process.send(_json_line({"op": "hello", "protocol": PROTOCOL}))
        reply = _parse(process.receive())
        metrics = reply.get("metrics", self.metrics)
        if reply.get("protocol") != PROTOCOL or reply.get("randomness") not in ("oracle", "own"):
            raise _unexpected(reply, '"protocol": 1 and "randomness": "oracle" or "own"')
        if not isinstance(metrics, list):
            raise _unexpected(reply, '"metrics" to be a list')
        self.name = str(reply.get("name", ""))[:100]
        self.metrics = metrics
        self.asks_for_draws = reply["randomness"] == "oracle"
        self.embeds = self._may_embed and reply.get("embeds") is True

    def _ask(self, message: bytes, key: str, chance: Chance) -> Reply:
        """Send one line, and return the reply that has `key`."""
        with self._running_process() as process:
            process.send(message)
            return self._await_answer(process, key, chance)

    def _await_answer(self, process: ChildProcess, key: str, chance: Chance) -> Reply:
        """Supply the draws that the program asks for, and return the first reply that has `key`."""
        value_type, wanted = _ANSWER_TYPES[key]
        for _ in range(MAX_DRAWS):
            line = process.receive()
            self.messages += 1
            reply = _parse_cached(line) if len(line) < 100 else _parse(line)
            value = reply.get(key)
            if type(value) is value_type and value is not False:
                return reply
            if "draw" not in reply:
                raise _unexpected(reply, f'"{key}": {wanted}')
            if not self.asks_for_draws:
                raise Fault("protocol-error", 'it asked for a draw, but its randomness is "own"')
            if type(reply["draw"]) is not int or reply["draw"] < 1:
                raise _unexpected(reply, '"draw": an integer of at least 1')
            process.send(b'{"value": %d}\n' % chance.below(reply["draw"]))
        raise Fault("timeout", f"it asked for {MAX_DRAWS:,} draws and gave no answer")

    def _reveals_tree(self, instance: Instance) -> bool:
        """Whether the program must embed this instance's servers in an HST, and report it."""
        return self.embeds and not isinstance(instance.metric, HST)

    def _game_answers(
        self, instance: Instance, ask: Callable[[bytes, str], Reply], seed: int
    ) -> Iterator[Any]:
        """Yield the items of one game's `GameAnswers`. `ask(message, key)` gets each reply."""
        start, requests = _game_messages(instance)
        reveals_tree = self._reveals_tree(instance)
        reply = ask(start % seed, "ok")
        if reveals_tree:
            tree = _required_member(reply, "tree", dict, "an object")
            yield read_tree(tree, len(instance.servers))
        for request in requests:
            reply = ask(request, "server")
            if reveals_tree:
                yield _required_member(reply, "via", int, "a nearest server"), reply["server"]
            else:
                yield reply["server"]
