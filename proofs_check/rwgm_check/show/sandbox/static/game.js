// RWGM and MNP, one edge at a time. A vertex is a string with a character for each branch from
// the root, so the root is "", and `leaf.startsWith(vertex)` says that the leaf is below it.
"use strict";
{
  const bump = (counts, key, by = 1) => counts.set(key, (counts.get(key) ?? 0) + by);
  const tally = (items) => items.reduce((counts, item) => bump(counts, item), new Map());
  const total = (counts) => [...counts.values()].reduce((a, b) => a + b, 0);

  // `free` maps each leaf to its number of unused servers.
  function isGreen(free, vertex) {
    for (const [leaf, count] of free) if (count > 0 && leaf.startsWith(vertex)) return true;
    return false;
  }

  // The whole rule: where a request on this vertex may go next, with the odds. It climbs until it
  // is on green, then descends through green children. On a green leaf it has nowhere to go.
  function ways(free, vertex, rule) {
    if (!isGreen(free, vertex)) return new Map([[vertex.slice(0, -1), 1]]);
    const odds = new Map();
    for (const [leaf, count] of free) {
      if (count === 0 || leaf === vertex || !leaf.startsWith(vertex)) continue;
      const child = leaf.slice(0, vertex.length + 1);
      rule === "mnp" ? bump(odds, child, count) : odds.set(child, 1);
    }
    return odds;
  }

  // A source of chance gives a uniform integer below k.
  const random = (k) => Math.floor(Math.random() * k);

  function toss(odds, below) {
    let ticket = odds.size > 1 ? below(total(odds)) : 0;
    for (const [vertex, weight] of odds) if ((ticket -= weight) < 0) return vertex;
  }

  function turningHeight(a, b) {
    let depth = 0;
    while (depth < a.length && a[depth] === b[depth]) depth++;
    return a.length - depth;
  }

  class Game {
    constructor(servers, requests, rule) {
      Object.assign(this, { servers, requests, rule, free: tally(servers) });
      this.walks = []; // for each served request, the vertices from its leaf to its server's
      this.walk = []; // the same for the request that is on its way
    }
    get isOver() {
      return this.walks.length === this.requests.length;
    }
    get ways() {
      if (this.walk.length) return ways(this.free, this.walk.at(-1), this.rule);
      return new Map(this.isOver ? [] : [[this.requests[this.walks.length], 1]]);
    }
    // The turning height of each pair so far.
    get heights() {
      return this.walks.map((walk) => turningHeight(walk[0], walk.at(-1)));
    }
    go(vertex) {
      this.walk.push(vertex);
      if (!this.free.get(vertex)) return;
      bump(this.free, vertex, -1);
      this.walks.push(this.walk);
      this.walk = [];
    }
    step(below = random) {
      this.go(toss(this.ways, below));
    }
    back() {
      if (!this.walk.length) {
        this.walk = this.walks.pop();
        bump(this.free, this.walk.at(-1));
      }
      this.walk.pop();
    }
    finish(below = random) {
      while (!this.isOver) this.step(below);
      return this;
    }
  }

  Object.assign(rwgm, { Game, bump, isGreen, random, tally, total, turningHeight, ways });
}
