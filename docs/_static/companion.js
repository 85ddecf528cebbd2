// A link to a folded claim unfolds it.
function unfoldTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.tagName === "DETAILS") target.open = true;
}
addEventListener("DOMContentLoaded", unfoldTarget);
addEventListener("hashchange", unfoldTarget);
