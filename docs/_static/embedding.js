// Theorem 1's algorithm on distinct whole-numbered points of the plane. Nothing here draws.
"use strict";
{
  const { Game, fraction, pricesOf, random, range, weightsOf } = rwgm;

  // Rounded up, which keeps the triangle inequality. The float only proposes.
  function distance([x, y], [u, v]) {
    const square = (x - u) ** 2 + (y - v) ** 2;
    const root = Math.floor(Math.sqrt(square));
    return root * root < square ? root + 1 : root;
  }

  // The paper's g. Of equally near servers it takes the first.
  function nearest(servers, request) {
    const far = servers.map((server) => distance(server, request));
    return far.indexOf(Math.min(...far));
  }

  // The first point of the order whose ball holds this one.
  const centreOf = (points, order, radius, point) =>
    order.find((k) => fraction(distance(points[k], point)).compare(radius) <= 0);

  const letter = (k) => String.fromCharCode(97 + k);

  // `radii[i]` is level i's, up to the root's. A branch bears the letter of its first point.
  function embed(points, lambda, order, beta) {
    const far = points.flatMap((a, k) => points.slice(0, k).map((b) => distance(a, b)));
    const unit = beta.times(fraction(Math.min(...far)));
    const radii = [unit.over(lambda)];
    while (radii.at(-1).compare(fraction(Math.max(...far))) < 0) {
      radii.push(radii.at(-1).times(lambda));
    }
    let leaves = points.map(() => "");
    for (const radius of radii.slice(0, -1).reverse()) {
      const keys = points.map((point, k) => leaves[k] + centreOf(points, order, radius, point));
      leaves = leaves.map((path, k) => path + letter(keys.indexOf(keys[k])));
    }
    const weights = weightsOf(lambda, radii.length - 1, unit);
    return { leaves, radii, weights, prices: pricesOf(weights) };
  }

  function shuffled(n) {
    const left = range(n);
    return range(n).map(() => left.splice(random(left.length), 1)[0]);
  }

  // RWGM on the tree, with each request on the leaf of its nearest server.
  const gameOn = ({ leaves }, servers, requests) =>
    new Game(leaves, requests.map((request) => leaves[nearest(servers, request)]), "rwgm");

  const matchingOf = (game) => game.walks.map((walk) => game.servers.indexOf(walk.at(-1)));

  const planeCost = (servers, requests, matching) =>
    matching.reduce((cost, s, r) => cost + distance(requests[r], servers[s]), 0);

  // Tries every matching, which is quick for a handful of points.
  function planeOptimum(servers, [request, ...later]) {
    if (!request) return 0;
    return Math.min(...servers.map((server) =>
      distance(request, server) + planeOptimum(servers.filter((s) => s !== server), later)));
  }

  Object.assign(rwgm, {
    centreOf, distance, embed, gameOn, letter, matchingOf, nearest, planeCost, planeOptimum,
    shuffled,
  });
}
