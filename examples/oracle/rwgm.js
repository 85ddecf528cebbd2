// RWGM on a tree, speaking the protocol of docs/manual/protocol.md.
//
//   rwgm oracle -- node rwgm.js          the oracle supplies the draws: an exact verdict
//   rwgm oracle -- node rwgm.js --own    a seeded generator does: a statistical verdict
"use strict";

const own = process.argv.includes("--own");
// One reader for the whole run, because the oracle may send many lines ahead.
const lines = require("node:readline").createInterface({ input: process.stdin });
const inbox = lines[Symbol.asyncIterator]();
const send = (reply) => process.stdout.write(JSON.stringify(reply) + "\n");
let root, state;

// A uniform integer from 0 to k - 1.
async function draw(k) {
  if (k === 1) return 0; // No choice, so save the round trip.
  if (!own) {
    send({ draw: k });
    return JSON.parse((await inbox.next()).value).value;
  }
  // A scrambled counter, so that nearby seeds give unrelated games. Math.random takes no seed.
  state = (state + 0x9e3779b9) | 0;
  let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) % k; // The bias, under k / 2^32, is negligible.
}

// The tree holds only green vertices: serve() prunes the others.
const vertex = (parent, label) => ({ parent, label, children: new Map(), servers: [] });

function start({ seed, servers }) {
  state = seed;
  root = vertex(null, null);
  servers.forEach((leaf, server) => {
    let at = root;
    for (const label of leaf) {
      if (!at.children.has(label)) at.children.set(label, vertex(at, label));
      at = at.children.get(label);
    }
    at.servers.push(server);
  });
}

async function serve(point) {
  // The first green vertex above the request is the last one on the way down to it.
  let at = root;
  for (const label of point) {
    if (!at.children.has(label)) break;
    at = at.children.get(label);
  }
  // Green children are equally likely, however many servers each one holds.
  while (at.children.size > 0) at = [...at.children.values()][await draw(at.children.size)];
  const server = at.servers.pop();
  for (; at.parent && at.servers.length === 0 && at.children.size === 0; at = at.parent) {
    at.parent.children.delete(at.label);
  }
  return server;
}

async function main() {
  for await (const line of inbox) {
    const message = JSON.parse(line);
    if (message.op === "hello") {
      send({ protocol: 1, name: "rwgm.js", randomness: own ? "own" : "oracle" });
    } else if (message.op === "start") {
      start(message);
      send({ ok: true });
    } else if (message.op === "request") {
      send({ server: await serve(message.point) });
    } else {
      throw new Error(`unknown op: ${message.op}`);
    }
  }
}

main();
