// A link to a folded claim unfolds it.
function unfoldTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.tagName === "DETAILS") target.open = true;
}
addEventListener("DOMContentLoaded", unfoldTarget);
addEventListener("hashchange", unfoldTarget);

// Pointing at a claim in the map, or tabbing to it, lights up its edges.
function trace(event) {
  const node = event.target.closest?.(".proof-map [data-node]");
  for (const edge of document.querySelectorAll(".proof-map .edge")) {
    const near = node?.closest(".proof-map").contains(edge);
    edge.classList.toggle("lit", !!near && edge.dataset.ends.split("|").includes(node.dataset.node));
  }
}
addEventListener("pointerover", trace);
addEventListener("focusin", trace);
