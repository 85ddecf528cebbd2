// The sandbox's own Game, speaking the oracle's protocol: node speak.js rwgm|mnp
"use strict";

const { readSync, writeSync } = require("node:fs");
for (const name of ["fraction", "game"]) {
  require(`../../../proofs_check/rwgm_check/show/sandbox/static/${name}.js`);
}

// Blocking, because the game asks for a draw in the middle of a step. The messages are ASCII.
const chunk = Buffer.alloc(65536);
let unread = "";
function receive() {
  while (!unread.includes("\n")) {
    const size = readSync(0, chunk);
    if (size === 0) process.exit();
    unread += chunk.toString("utf8", 0, size);
  }
  const line = unread.slice(0, unread.indexOf("\n"));
  unread = unread.slice(line.length + 1);
  return JSON.parse(line);
}
const send = (reply) => writeSync(1, `${JSON.stringify(reply)}\n`);

function below(k) {
  send({ draw: k });
  return receive().value;
}

const leafOf = (path) => String.fromCharCode(...path);
let game, unused;
for (;;) {
  const message = receive();
  if (message.op === "hello") {
    send({ protocol: 1, name: "sandbox", randomness: "oracle" });
  } else if (message.op === "start") {
    game = new rwgm.Game(message.servers.map(leafOf), [], process.argv[2]);
    unused = [...game.servers];
    send({ ok: true });
  } else {
    game.requests.push(leafOf(message.point));
    const server = unused.indexOf(game.finish(below).walks.at(-1).at(-1));
    unused[server] = null;
    send({ server });
  }
}
