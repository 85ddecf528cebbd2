// Shows frames that the reference has computed. There is no algorithm and no arithmetic here.
function startPlayer(root) {
  const film = JSON.parse(root.querySelector("script").textContent);
  const all = (selector) => [...root.querySelectorAll(selector)];
  const picked = new Map(); // frame → option, so that going back and forth keeps a run
  let trail = [film.start];
  let rule = film.rule;
  const frame = () => film.frames[trail.at(-1)];
  const selected = () => picked.get(trail.at(-1)) ?? 0;

  function take(k) {
    const option = frame().options[k];
    if (!option) return;
    picked.set(trail.at(-1), k);
    trail.push(option.frame);
  }

  function select(offset) {
    if (frame().options[selected() + offset]) picked.set(trail.at(-1), selected() + offset);
  }

  const actions = {
    back: () => trail.length > 1 && trail.pop(),
    next: () => take(selected()),
    restart: () => (trail = [film.start]),
  };
  const keys = {
    ArrowLeft: actions.back,
    ArrowRight: actions.next,
    Home: actions.restart,
    ArrowUp: () => select(-1),
    ArrowDown: () => select(1),
    m: () => (rule = rule === "rwgm" ? "mnp" : "rwgm"),
  };

  function optionButton(option, k) {
    const button = document.createElement("button");
    button.type = "button";
    button.dataset.option = k;
    button.textContent = `to ${option.name}: probability ${option.probability[rule]}`;
    button.setAttribute("aria-pressed", k === selected());
    return button;
  }

  function show() {
    const now = frame();
    const draws = now.options.filter((option) => "vertex" in option);
    for (const node of all("[data-vertex]")) {
      const vertex = Number(node.dataset.vertex);
      node.classList.toggle("green", now.green.includes(vertex));
      node.classList.toggle("here", now.here === vertex);
      node.classList.toggle("option", draws.some((option) => option.vertex === vertex));
    }
    for (const edge of all("[data-edge]")) {
      edge.classList.toggle("walked", now.edges.includes(Number(edge.dataset.edge)));
    }
    for (const box of all("[data-servers]")) {
      box.querySelector("text").textContent = now.free[box.dataset.servers] ?? 0;
      box.classList.toggle("empty", !now.free[box.dataset.servers]);
    }
    const figures = { ...now, expected: now.expected[rule] };
    for (const cell of all("[data-show]")) cell.textContent = figures[cell.dataset.show];
    for (const b of all("[data-rule]")) b.setAttribute("aria-pressed", b.dataset.rule === rule);
    root.querySelector(".story").textContent = now.text;
    root.querySelector(".options").replaceChildren(...draws.map(optionButton));
    root.querySelector("[data-action=back]").setAttribute("aria-disabled", trail.length === 1);
    root.querySelector("[data-action=next]").setAttribute("aria-disabled", !now.options.length);
    if (root.dataset.used && !root.contains(document.activeElement)) root.focus(); // a button went
  }

  root.addEventListener("click", (event) => {
    const target = event.target.closest("button, .option")?.dataset;
    if (!target) return;
    if (target.action) actions[target.action]();
    else if (target.rule) rule = target.rule;
    else if (target.option) take(Number(target.option));
    else take(frame().options.findIndex((option) => option.vertex === Number(target.vertex)));
    root.dataset.used = "yes";
    show();
  });

  root.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const digit = /^[1-9]$/.test(event.key) && (() => take(Number(event.key) - 1));
    const action = digit || keys[event.key] || keys[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
    root.dataset.used = "yes";
    show();
  });

  show();
}

document.addEventListener("DOMContentLoaded", () => {
  const players = document.querySelectorAll(".rwgm-player");
  players.forEach(startPlayer);
  if (players[0]?.parentElement === document.body) players[0].focus(); // a page of its own
});
