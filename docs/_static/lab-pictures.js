// The lab's pictures: the plane at each stage, and the tree.
"use strict";
{
  const { arrow, centreOf, disc, layOut, letter, line, nearest, picture, square, svg, text } = rwgm;
  const [WIDTH, HEIGHT] = [340, 250];

  const pathName = (vertex) => (vertex ? [...vertex].join("/") : "the root");
  const polygon = (corners, kind) => svg("polygon", { points: corners.join(" "), class: kind });
  const plane = (description, ...parts) => picture(WIDTH, HEIGHT, description, parts);
  const squares = (servers, kind = () => "") =>
    servers.map((point, k) => square(point, letter(k), kind(k), 18));

  // The part of the picture that is nearest to one server: cut it by each bisector in turn.
  function cell(server, servers) {
    const away = (p, q) => (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2;
    const cut = (corners, other) => corners.flatMap((p, k) => {
      const q = corners[(k + 1) % corners.length];
      const [a, b] = [p, q].map((x) => away(x, server) - away(x, other));
      const crossing = [0, 1].map((i) => p[i] + ((q[i] - p[i]) * a) / (a - b));
      return [...(a <= 0 ? [p] : []), ...(a * b < 0 ? [crossing] : [])];
    });
    return servers.reduce(cut, [[0, 0], [WIDTH, 0], [WIDTH, HEIGHT], [0, HEIGHT]]);
  }

  const cellsPicture = ({ servers, requests }) =>
    plane("Each request points to its nearest server",
      servers.map((server) => polygon(cell(server, servers), "cell")),
      requests.map((request) => arrow(request, servers[nearest(servers, request)], "dashed")),
      squares(servers), requests.map((request, k) => disc(request, k + 1)));

  // The clusters of the level on show, each with its vertex and the centre that claimed it.
  function clustersOf({ servers, order, tree, level }) {
    const above = tree.leaves.map((leaf) => leaf.slice(0, leaf.length - level));
    return [...new Set(above)].map((vertex) => {
      const members = [...above.keys()].filter((k) => above[k] === vertex);
      const centre = centreOf(servers, order, tree.radii[level], servers[members[0]]);
      return { vertex, members, centre };
    });
  }

  function ballsPicture(lab) {
    const { servers, order, tree, level, pair } = lab;
    const clusters = clustersOf(lab);
    // Distances are whole, so the ball ends at the whole part of its radius.
    const r = Number(tree.radii[level].top / tree.radii[level].bottom);
    // Earlier balls are painted last, over the later ones, just as they claim first.
    const centres = order.filter((k) => clusters.some(({ centre }) => centre === k)).reverse();
    const ball = (k) =>
      svg("circle", { cx: servers[k][0], cy: servers[k][1], r, class: `ball hue${k}` });
    // All the triangles on a cluster's points, under a thick round stroke, make its hull.
    function blob({ members, centre }) {
      const at = members.map((k) => servers[k]);
      const d = at.flatMap((a, i) => at.slice(i).map((b) => `M${at[0]} L${a} L${b} Z`));
      return d.map((triangle) => svg("path", { d: triangle, class: `blob hue${centre}` }));
    }
    return plane(`The balls and clusters of level ${level}`,
      centres.map(ball), clusters.map(blob), line(...pair.map((k) => servers[k]), "pair"),
      squares(servers, (k) => (centres.includes(k) ? "centre" : "")));
  }

  function treePicture(lab) {
    const { tree: { leaves, weights }, level, pair } = lab;
    const height = weights.length;
    const drop = 180 / height; // the leaves stay put when the tree gains or loses a level
    const at = layOut([...leaves].sort(), (WIDTH - 16) / leaves.length, drop);
    for (const place of at.values()) place[0] += 16; // room for the levels' numbers
    const hues = new Map(clustersOf(lab).map(({ vertex, centre }) => [vertex, `hue${centre}`]));
    const parts = (u) => leaves[pair[0]].startsWith(u) !== leaves[pair[1]].startsWith(u);
    const y = (i) => 16 + drop * (height - i);
    return picture(WIDTH, HEIGHT, `The tree, with leaves ${leaves.map(pathName).join(", ")}`,
      svg("rect", { x: 0, y: y(level) - 13, width: WIDTH, height: 26, rx: 6, class: "band" }),
      rwgm.range(height + 1).map((i) => text(i, 8, y(i), "weight level")),
      rwgm.tree(at, {
        weights, edge: (u) => (parts(u) ? "pair" : ""), vertex: (u) => hues.get(u) ?? "",
      }),
      leaves.map((leaf, k) => [
        square([at.get(leaf)[0], y(0) + 24], letter(k), "", 18),
        text(pathName(leaf), at.get(leaf)[0], y(0) + 43, "weight"),
      ]));
  }

  function matchesPicture({ servers, requests, game }) {
    const matching = rwgm.matchingOf(game);
    const isMoved = (k) => k < matching.length + (game.walk.length > 0);
    return plane("The matches so far, in the plane",
      requests.map((request, k) => isMoved(k) && [
        arrow(request, servers[nearest(servers, request)], "dashed"),
        k < matching.length && arrow(request, servers[matching[k]]),
      ]),
      squares(servers, (k) => (matching.includes(k) ? "used" : "")),
      requests.map((request, k) => disc(request, k + 1, isMoved(k) ? "" : "waiting")));
  }

  Object.assign(rwgm, {
    HEIGHT, WIDTH, ballsPicture, cellsPicture, clustersOf, matchesPicture, pathName, treePicture,
  });
}
