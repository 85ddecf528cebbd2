// A game as a picture: the tree, the servers under their leaves, then a row for each request.
"use strict";
{
  const { arrow, disc, isGreen, layOut, line, picture, range, square, tally, text, tree } = rwgm;
  const [ROW, STACK, TALLEST] = [28, 19, 4];

  // `name` spells a vertex, and `rows` is how many requests to leave room for.
  function board(game, { leaves, name, weights, prices, rows, room, tool, drop = 56 }) {
    const longest = Math.min(12, Math.max(...leaves.map((leaf) => name(leaf).length)));
    const column = Math.floor(Math.max(36, 7 * longest + 4, Math.min(96, room / leaves.length)));
    const at = layOut(leaves, column, drop);
    const [width, floor] = [column * leaves.length, at.get(leaves[0])[1]];
    const held = tally(game.servers);
    const stack = Math.max(...[...held.values()].map((count) => (count > TALLEST ? 1 : count)));
    const rowAt = (k) => floor + 58 + STACK * stack + ROW * k;

    const walk = game.walk.length ? game.walk : (game.walks.at(-1) ?? []);
    const walked = new Set(walk.slice(1).map((u, i) => (u.length > walk[i].length ? u : walk[i])));
    const options = game.ways.size > 1 ? game.ways : new Map();
    const branches = tree(at, {
      weights,
      edge: (u) => (options.has(u) ? "option" : walked.has(u) ? "walked" : ""),
      vertex: (u) => (isGreen(game.free, u) ? "green" : "") + (options.has(u) ? " option" : ""),
    });

    function stock(leaf) {
      const [[x], count, free] = [at.get(leaf), held.get(leaf) ?? 0, game.free.get(leaf)];
      const whole = [...name(leaf)];
      const label = whole.length > 12 ? `…${whole.slice(-11).join("")}` : name(leaf);
      const place = (i) => [x, floor + 42 + STACK * i];
      const squares = count > TALLEST
        ? square(place(0), free, free ? "" : "used", 22)
        : range(count).map((i) => square(place(i), "", i < free ? "" : "used"));
      return [text(label, x, floor + 22, "name"), squares];
    }

    const heights = game.heights;
    function row(k) {
      const y = rowAt(k);
      const rule = line([4, y], [width - 4, y], "rule");
      // Faint discs show where the next request may be put.
      const ghost = (leaf) => disc([at.get(leaf)[0], y], k + 1, "waiting ghost");
      if (k === game.requests.length && tool === "request") return leaves.map(ghost);
      if (k >= game.requests.length) return rule;
      const [x] = at.get(game.requests[k]);
      if (k >= game.walks.length) return [rule, disc([x, y], k + 1, "waiting")];
      const [to] = at.get(game.walks[k].at(-1));
      if (to === x) return [rule, square([x + 9, y]), disc([x - 7, y], k + 1)];
      const price = text(`+${prices[heights[k]].brief()}`, (x + to) / 2, y - 12, "price");
      return [rule, arrow([x, y], [to, y]), price, square([to, y]), disc([x, y], k + 1)];
    }

    const walker = game.walk.length > 0 && disc(at.get(walk.at(-1)), game.walks.length + 1);
    const description = `A tree with ${game.servers.length} servers. ` + game.walks
      .map((w, k) => `Request ${k + 1} at ${name(w[0])} took ${name(w.at(-1))}.`).join(" ");
    const parts = [branches, leaves.map(stock), range(rows).map(row), walker];
    const image = picture(width, rowAt(rows) - 12, description, parts);
    return { image, floor, spot: at.get(walk.at(-1)) };
  }

  rwgm.board = board;
}
