// Exact values. `turns[h]` counts the pairs that turn at height h, and `prices[h]` is what one
// such pair costs.
"use strict";
{
  const { bump, fraction, range, sum, tally, total, turningHeight, ways } = rwgm;
  const [ZERO, ONE] = [fraction(0), fraction(1)];
  const MAX_WORK = 2_000_000; // well under a second, and enough for any game in the lessons

  const harmonic = (n) => sum(range(n).map((i) => fraction(1, i + 1)));
  const costOf = (turns, prices) => sum(turns.map((pairs, h) => pairs.times(prices[h])));

  // The edges' weights, from the leaves up. A uniform metric has no λ, and distance 1.
  function weightsOf(lambda, height, unit = ONE) {
    if (!lambda) return [fraction(1, 2)];
    const weights = [];
    while (weights.length < height) weights.push(weights.at(-1)?.times(lambda) ?? unit);
    return weights;
  }

  function pricesOf(weights) {
    const prices = [ZERO];
    for (const weight of weights) prices.push(prices.at(-1).plus(weight).plus(weight));
    return prices;
  }

  // The leaves on which a request from this vertex may end, with their probabilities.
  function endings(free, vertex, rule, chance) {
    const odds = ways(free, vertex, rule);
    if (odds.size === 0) return [[vertex, chance]];
    const all = total(odds);
    return [...odds].flatMap(([next, weight]) =>
      endings(free, next, rule, chance.times(fraction(weight, all))),
    );
  }

  // Follows every run at once, merging those that leave the same servers. Null if they are many.
  function expectedTurns(servers, requests, rule) {
    const turns = range(servers[0].length + 1).map(() => ZERO);
    let states = new Map([["", { free: tally(servers), chance: ONE }]]);
    let work = 0;
    for (const request of requests) {
      const following = new Map();
      for (const state of states.values()) {
        for (const [leaf, chance] of endings(state.free, request, rule, state.chance)) {
          if ((work += 50 + state.free.size * turns.length) > MAX_WORK) return null;
          const h = turningHeight(request, leaf);
          turns[h] = turns[h].plus(chance);
          const free = bump(new Map(state.free), leaf, -1);
          const key = [...free.values()].join();
          following.set(key, { free, chance: chance.plus(following.get(key)?.chance ?? ZERO) });
        }
      }
      states = following;
    }
    return turns;
  }

  // An optimal matching keeps as many pairs inside each subtree as it can.
  function optimalTurns(servers, requests) {
    const height = servers[0].length;
    const inside = range(height + 1).map((h) => {
      const [s, r] = [servers, requests].map((side) => tally(prune(side, h)));
      return [...r].reduce((pairs, [u, count]) => pairs + Math.min(count, s.get(u) ?? 0), 0);
    });
    return inside.map((pairs, h) => fraction(pairs - (inside[h - 1] ?? 0)));
  }

  const prune = (leaves, levels) => leaves.map((leaf) => leaf.slice(0, leaf.length - levels));

  // Lemmas 5 and 6: H_q + … + H_{q−δ+1}.
  function uniformBound(q, delta) {
    let [bound, term] = [ZERO, harmonic(q)];
    for (const i of range(delta)) {
      [bound, term] = [bound.plus(term), term.minus(fraction(1, q - i))];
    }
    return bound;
  }

  // Lemma 7: Σ τ(u) Σ_{i≤h(u)} L^i. Its proof allows L = H_n, so no logarithm is needed.
  function movesBound(turns, factor) {
    let [bound, charge] = [ZERO, ZERO];
    for (const pairs of turns.slice(1)) {
      charge = charge.plus(ONE).times(factor);
      if (pairs.top) bound = bound.plus(pairs.times(charge));
    }
    return bound;
  }

  // The pairs that use the edges above height k are the moves on the tree pruned k times. So
  // Lemma 7, level by level, bounds the cost at any λ.
  function costBound(servers, requests, prices) {
    const turns = optimalTurns(servers, requests);
    if (turns.length === 2) {
      return uniformBound(servers.length, Number(turns[1].top)).times(prices[1]);
    }
    const factor = harmonic(servers.length);
    const level = (price, k) => price.minus(prices[k]).times(movesBound(turns.slice(k), factor));
    return sum(prices.slice(1).map(level));
  }

  Object.assign(rwgm, {
    costBound, costOf, expectedTurns, harmonic, optimalTurns, pricesOf, prune, weightsOf,
  });
}
