"use strict";
// Names reach the page only through textContent, so they stay text.
const $ = id => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const { agents, jobs, inks, values, changes, scale } = data;
const count = values.length / agents.length;
const value = (point, agent) => values[point * agents.length + agent];
const brief = x => String(Number.isInteger(x) ? x : Number(Math.abs(x) < 1e7 ? x.toPrecision(10) : x.toFixed(3)));
const owns = (agent, job) => job.kind === agent || job.kind === 2;
let chosen = data.chosen;
let frontX, frontY, ring;

// schedule replays the changes up to a point, which takes a few milliseconds for the largest.
function schedule(point) {
  const at = new Int32Array(jobs.length);
  for (let p = 0, i = 0; p <= point; p++, i++) {
    for (let k = -1; changes[i] !== 0; i += jobs[changes[i + 1]].kind === 2 ? 4 : 3) {
      at[k += changes[i]] = i + 1;
    }
  }
  let t = 0;
  const slots = Array.from(at, i => {
    const job = jobs[changes[i]];
    t = Math.max(t, job.release || 0) + job.p;
    return { job, start: (t - job.p) / scale, end: t / scale, costs: changes.slice(i + 1, i + (job.kind === 2 ? 3 : 2)), sets: [] };
  });
  agents.forEach((agent, a) => {
    const cost = slot => slot.costs[slot.job.kind === 2 ? a : 0];
    const own = agent.max ? slots.filter(slot => owns(a, slot.job)) : [];
    if (own.length) own.reduce((worst, slot) => cost(slot) > cost(worst) ? slot : worst).sets.push(a);
  });
  return slots;
}

function draw(parent, tag, attributes, words) {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const name in attributes) node.setAttribute(name, attributes[name]);
  if (words !== undefined) node.textContent = words;
  return parent.appendChild(node);
}

// label draws words, cut in the middle to a width if there is one.
function label(svg, words, attributes, width = Infinity) {
  const node = draw(svg, "text", attributes, words);
  const letters = Array.from(words);
  for (let kept = Math.min(letters.length, 100); kept-- > 0 && node.getComputedTextLength() > width;) {
    node.textContent = [...letters.slice(0, Math.ceil(kept / 2)), "…", ...letters.slice(letters.length - Math.floor(kept / 2))].join("");
  }
  return node;
}

function ticks(lo, hi, most) {
  const least = (hi - lo) / Math.max(most, 1), power = 10 ** Math.floor(Math.log10(least));
  let step = power * [1, 2, 5, 10].find(factor => power * factor >= least);
  if (Number.isInteger(lo) && Number.isInteger(hi)) step = Math.max(step, 1);
  const list = [];
  for (let k = Math.ceil(lo / step - 1e-9); k * step <= hi + step * 1e-9 && list.length <= most; k++) list.push(k * step);
  return list.length > 1 ? list : [lo, hi];
}

const labelWidth = (lo, hi) => 8 * Math.max(...ticks(lo, hi, 10).map(v => brief(v).length));

// horizontal sizes the picture, draws its lower axis, and returns the map from values to pixels.
function horizontal(svg, [lo, hi], left, bottom, inset, title) {
  const width = svg.parentNode.clientWidth, room = labelWidth(lo, hi), right = width - 4 - room / 2;
  const x = v => left + inset + (v - lo) / (hi - lo) * (right - left - 2 * inset);
  svg.setAttribute("width", width);
  svg.setAttribute("height", bottom + 44);
  for (const v of ticks(lo, hi, Math.min(10, Math.floor((right - left) / (room + 24))))) {
    draw(svg, "path", { d: `M${x(v)} 0V${bottom + 4}`, stroke: "#e0e0e0" });
    label(svg, brief(v), { x: x(v), y: bottom + 18, "text-anchor": "middle" });
  }
  draw(svg, "path", { d: `M${left} 0V${bottom}H${right}`, stroke: "#333", fill: "none" });
  label(svg, title, { x: (left + right) / 2, y: bottom + 38, "text-anchor": "middle" }, right - left);
  return x;
}

function drawFront() {
  const svg = $("front"), height = 360, inset = 14;
  const range = a => {
    const [lo, hi] = [value(0, a), value(count - 1, a)].sort((x, y) => x - y), pad = lo === hi ? Math.max(1, Math.abs(lo) / 10) : 0;
    return [lo - pad, hi + pad];
  };
  const title = a => `${agents[a].name} (${agents[a].max ? "max" : "sum"})`;
  const [lo, hi] = range(1), left = 32 + labelWidth(lo, hi);
  svg.replaceChildren();
  const x = horizontal(svg, range(0), left, height, inset, title(0));
  const y = v => inset + (hi - v) / (hi - lo) * (height - 2 * inset);
  for (const v of ticks(lo, hi, 8)) {
    draw(svg, "path", { d: `M${left - 4} ${y(v)}H${x(range(0)[1]) + inset}`, stroke: "#e0e0e0" });
    label(svg, brief(v), { x: left - 8, y: y(v) + 4, "text-anchor": "end" });
  }
  label(svg, title(1), { transform: `translate(14 ${height / 2}) rotate(-90)`, "text-anchor": "middle" }, height);
  frontX = Float64Array.from({ length: count }, (_, i) => x(value(i, 0)));
  frontY = Float64Array.from({ length: count }, (_, i) => y(value(i, 1)));
  let d = `M${frontX[0]} ${frontY[0]}`;
  for (let i = 1, last = 0; i < count; i++) {
    if (i < count - 1 && Math.hypot(frontX[i] - frontX[last], frontY[i] - frontY[last]) < 0.5) continue;
    d += `H${frontX[i].toFixed(1)}V${frontY[i].toFixed(1)}`;
    last = i;
  }
  draw(svg, "path", { d, fill: "none", stroke: inks[0], "stroke-width": count > 200 ? 2 : 1 });
  for (let i = 0; i < count && count <= 200; i++) {
    draw(svg, "circle", { class: "point", cx: frontX[i], cy: frontY[i], r: Math.max(2, 4.5 - count / 40), fill: inks[0] });
  }
  ring = draw(svg, "circle", { r: 8, fill: "none", stroke: "#000", "stroke-width": 2 });
}

function drawGantt(slots) {
  const svg = $("gantt"), byJob = slots.length <= 40, pitch = byJob ? Math.min(22, 13 + 100 / slots.length) : 36;
  svg.replaceChildren();
  if (!slots.length) return;
  const labels = (byJob ? slots.map(slot => slot.job) : agents).map((named, row) =>
    label(svg, named.name, { y: (row + 0.5) * pitch + 4, "text-anchor": "end" }, 140));
  const left = 12 + Math.max(...labels.map(node => node.getComputedTextLength()));
  labels.forEach(node => node.setAttribute("x", left - 8));
  const x = horizontal(svg, [0, slots[slots.length - 1].end], left, labels.length * pitch + 4, 0, "time");
  const bar = (slot, row, style) => draw(
    draw(svg, "rect", { x: x(slot.start), y: row * pitch + 2, width: x(slot.end) - x(slot.start), height: pitch - 4, ...style }),
    "title", {}, `${slot.job.name}: ${brief(slot.start)} to ${brief(slot.end)}`);
  slots.forEach((slot, k) => {
    const rows = byJob ? [k] : [0, 1].filter(a => owns(a, slot.job));
    rows.forEach(row => bar(slot, row, { fill: inks[slot.job.kind], "shape-rendering": "crispEdges" }));
  });
  slots.forEach((slot, k) => slot.sets.forEach(a => bar(slot, byJob ? k : a, { fill: "none", stroke: "#000", "stroke-width": 1.5 })));
}

// fillTable changes only the cells that differ, since neighbouring points share most.
function fillTable(slots) {
  const body = $("schedule"), rows = Array.from(body.rows);
  slots.forEach((slot, k) => {
    const row = rows[k] || draw(body, "tr", {}), deadline = slot.job.deadline;
    row.className = slot.sets.length ? "max" : "";
    [
      String(k + 1), slot.job.name, agents.filter((_, a) => owns(a, slot.job)).map(agent => agent.name).join(", "),
      brief(slot.start), brief(slot.end), slot.costs.map(brief).join(", "),
      deadline === undefined ? "–" : brief(Number((deadline - slot.end).toFixed(9))), slot.sets.length ? "← max" : "",
    ].forEach((words, c) => {
      const cell = row.cells[c] || row.insertCell();
      if (cell.textContent !== words) cell.textContent = words;
    });
  });
}

function choose(point) {
  chosen = Math.max(0, Math.min(count - 1, point));
  const slots = schedule(chosen);
  const caption = `Point ${chosen + 1} of ${count}: ` + agents.map((agent, a) => `${agent.name} = ${value(chosen, a)}`).join(", ");
  $("caption").textContent = caption;
  $("number").value = chosen + 1;
  $("front").setAttribute("aria-valuenow", chosen + 1);
  $("front").setAttribute("aria-valuetext", caption);
  ring?.setAttribute("cx", frontX[chosen]);
  ring?.setAttribute("cy", frontY[chosen]);
  drawGantt(slots);
  fillTable(slots);
}

function chooseNearest(event) {
  const box = $("front").getBoundingClientRect();
  const distance = i => Math.hypot(frontX[i] + box.left - event.clientX, frontY[i] + box.top - event.clientY);
  let best = 0;
  for (let i = 1; i < count; i++) if (distance(i) < distance(best)) best = i;
  if (best !== chosen) choose(best);
}

function layOut() {
  if (agents.length === 2) drawFront();
  choose(chosen);
}

document.title = $("headline").textContent = data.headline;
$("problem").textContent = data.problem;
$("left").hidden = agents.length === 1;
$("number").max = count;
$("front").setAttribute("aria-valuemax", count);
const key = (words, style) => {
  const entry = draw($("key"), "span", {});
  draw(entry, "i", { style });
  entry.append(words);
};
inks.forEach((ink, kind) => jobs.some(job => job.kind === kind) && key(agents[kind]?.name ?? "both", `background: ${ink}`));
if (agents.some(agent => agent.max)) key("sets the max", "border: 2px solid #000");

$("front").addEventListener("click", chooseNearest);
$("front").addEventListener("pointermove", event => event.buttons && chooseNearest(event));
$("previous").addEventListener("click", () => choose(chosen - 1));
$("next").addEventListener("click", () => choose(chosen + 1));
$("number").addEventListener("change", () => choose((Math.round($("number").valueAsNumber) || 1) - 1));
document.addEventListener("keydown", event => {
  const leap = Math.ceil(count / 20), onFront = event.target === $("front");
  const move = { ArrowLeft: -1, ArrowRight: 1, Home: -count, End: count, ...onFront && { ArrowUp: -1, ArrowDown: 1, PageUp: -leap, PageDown: leap } }[event.key];
  if (!move || event.target === $("number") || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(chosen + move);
});
window.addEventListener("resize", layOut);
layOut();
