// RWGM on a tree, and Theorem 1 on other metrics, speaking the protocol of docs/manual/protocol.md.
//
//   rwgm oracle -- node rwgm.js          the oracle supplies the draws: an exact verdict
//   rwgm oracle -- node rwgm.js --own    a seeded generator does: a statistical verdict
//   rwgm oracle --embedding --lambda 4 -- node rwgm.js      its random tree meets Theorem 8
"use strict";

const own = process.argv.includes("--own");
// One reader for the whole run, because the oracle may send many lines ahead.
const lines = require("node:readline").createInterface({ input: process.stdin });
const inbox = lines[Symbol.asyncIterator]();
const send = (reply) => process.stdout.write(JSON.stringify(reply) + "\n");
const OCTAVES = 2;
const LAMBDA = 2 ** OCTAVES; // Any λ > 1 is legal. The ratio of Theorem 1 needs λ ≥ 2(1 + ln n).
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

function plant(leaves) {
  root = vertex(null, null);
  leaves.forEach((leaf, server) => {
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

// The random tree of Theorem 8, from a table of distances.
async function embed(d) {
  const order = d.map((_, i) => i);
  for (let i = order.length - 1; i > 0; i--) {
    const j = await draw(i + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  const positive = d.flat().filter((x) => x > 0);
  const least = positive.reduce((a, b) => Math.min(a, b), positive[0] ?? 1);
  const diameter = positive.reduce((a, b) => Math.max(a, b), 0);
  const beta = 2 ** (await draw(OCTAVES)) * (1 + (await draw(2 ** 30)) / 2 ** 30);
  const unit = least * beta;
  // At each level a point joins the first centre in the order that lies within the radius.
  const leaves = d.map(() => []);
  for (let radius = unit / LAMBDA; radius < diameter; radius *= LAMBDA) {
    leaves.forEach((leaf, i) => leaf.unshift(order.find((centre) => d[i][centre] <= radius)));
  }
  return { lambda: LAMBDA, unit, leaves };
}

function treeDistances({ lambda, unit, leaves }) {
  const between = (a, b) => {
    const fork = a.findIndex((label, depth) => label !== b[depth]);
    return fork < 0 ? 0 : (2 * unit * (lambda ** (a.length - fork) - 1)) / (lambda - 1);
  };
  return leaves.map((a) => leaves.map((b) => between(a, b)));
}

// Numbers come as strings: "0.6", or "1/3" where no decimal is exact.
const number = (text) => text.split("/").map(Number).reduce((a, b) => a / b);
const metrics = {
  line: (_, a, b) => Math.abs(number(a) - number(b)),
  manhattan: (_, a, b) => a.reduce((sum, x, k) => sum + Math.abs(number(x) - number(b[k])), 0),
  matrix: ({ distances, labels }, ...ends) => {
    const [i, j] = ends.map((end) => (labels ? labels.indexOf(end) : end));
    return number(distances[i][j]);
  },
};

async function main() {
  let tree, distancesFrom;
  for await (const line of inbox) {
    const { op, seed, metric, servers, point, distances } = JSON.parse(line);
    state = seed ?? state;
    if (op === "hello") {
      const randomness = own ? "own" : "oracle";
      const known = ["hst", ...Object.keys(metrics)];
      send({ protocol: 1, name: "rwgm.js", randomness, metrics: known, embeds: true });
    } else if (op === "start" && metric.type === "hst") {
      tree = null;
      plant(servers);
      send({ ok: true });
    } else if (op === "start") {
      distancesFrom = (x) => servers.map((server) => metrics[metric.type](metric, x, server));
      tree = await embed(servers.map(distancesFrom));
      plant(tree.leaves);
      send({ ok: true, tree });
    } else if (op === "request" && !tree) {
      send({ server: await serve(point) });
    } else if (op === "request") {
      const row = distancesFrom(point); // to all servers, used or not
      const via = row.indexOf(Math.min(...row));
      send({ server: await serve(tree.leaves[via]), via });
    } else if (op === "embed") {
      send({ distances: treeDistances(await embed(distances)) });
    } else {
      throw new Error(`unknown op: ${op}`);
    }
  }
}

main();
