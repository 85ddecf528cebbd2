// Elements, the paper's two marks, and a tree. Words only ever become text nodes, so a label
// cannot turn into markup.
"use strict";
{
  function fill(element, attributes, children) {
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.append(...children.flat(Infinity).filter((child) => child || child === 0));
    return element;
  }
  const html = (tag, attributes, ...children) =>
    fill(document.createElement(tag), attributes, children);
  const svg = (tag, attributes, ...children) =>
    fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

  const text = (words, x, y, kind = "") => svg("text", { x, y, class: kind }, `${words}`);
  const line = ([x1, y1], [x2, y2], kind) => svg("line", { x1, y1, x2, y2, class: kind });
  const picture = (width, height, description, ...parts) =>
    svg("svg", {
      width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description,
    }, parts);

  const square = ([x, y], label = "", kind = "", side = 16) =>
    svg("g", { class: `server ${kind}` },
      svg("rect", { x: x - side / 2, y: y - side / 2, width: side, height: side, rx: 2 }),
      text(label, x, y));
  const disc = ([x, y], label, kind = "") =>
    svg("g", { class: `request ${kind}` },
      svg("circle", { cx: x, cy: y, r: 10 }), text(label, x, y));

  // From one mark to another, stopping short of both.
  function arrow([x, y], [toX, toY], kind = "") {
    const length = Math.hypot(toX - x, toY - y) - 11;
    if (length < 13) return null;
    const angle = (Math.atan2(toY - y, toX - x) * 180) / Math.PI;
    return svg("g", { class: `arrow ${kind}`, transform: `translate(${x} ${y}) rotate(${angle})` },
      line([10, 0], [length - 5, 0], ""), svg("path", { d: `M${length} 0 l-8 -4 v8 z` }));
  }

  // Leaves evenly spaced, and each vertex above the middle of its own.
  function layOut(leaves, column, drop) {
    const spans = new Map();
    leaves.forEach((leaf, k) => {
      for (let depth = 0; depth <= leaf.length; depth++) {
        const vertex = leaf.slice(0, depth);
        spans.set(vertex, [spans.get(vertex)?.[0] ?? k, k]);
      }
    });
    const place = (u, [first, last]) => [(column * (first + last + 1)) / 2, 16 + drop * u.length];
    return new Map([...spans].map(([u, span]) => [u, place(u, span)]));
  }

  // An edge goes by the vertex at its lower end. The callbacks give each edge and vertex a class.
  function tree(at, { weights, edge, vertex }) {
    const weightOf = weights.map((weight) => weight.brief()).reverse();
    const edges = [...at].filter(([u]) => u).map(([u, low]) => {
      const high = at.get(u.slice(0, -1));
      // Nearer the lower end, where siblings have spread out.
      const [x, y] = [0, 1].map((i) => 0.6 * low[i] + 0.4 * high[i]);
      return [line(high, low, `edge ${edge(u)}`), text(weightOf[u.length - 1], x, y, "weight")];
    });
    const vertices = [...at].map(([u, [cx, cy]]) =>
      svg("circle", { cx, cy, r: 9, class: `vertex ${vertex(u)}`, "data-vertex": u }));
    return [edges.map(([stroke]) => stroke), edges.map(([, weight]) => weight), vertices];
  }

  const figure = (name, value, kind = "") =>
    html("div", { class: kind }, html("dt", {}, name), html("dd", {}, value));

  const partsOf = (root) =>
    Object.fromEntries([...root.querySelectorAll("[data-part]")].map((x) => [x.dataset.part, x]));

  // A live region is read out whenever it is written, so leave it alone if nothing is new.
  function put(element, ...children) {
    const fresh = html("div", {}, children);
    if (fresh.innerHTML !== element.innerHTML) element.replaceChildren(...fresh.childNodes);
  }

  Object.assign(rwgm, {
    arrow, disc, figure, html, layOut, line, partsOf, picture, put, square, svg, text, tree,
  });
}
