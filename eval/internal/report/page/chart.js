
// The Gantt chart, as svgchart.go draws it: panels with a row for each job, under an overview if there are several.

/**
 * @typedef {{width: number, left: number, right: number, nameRoom: number, used: Set<string>}} Chart
 * @typedef {{svg: Element, x: (time: number) => number, shows: (time?: number) => boolean, closed: number[][]}} Panel
 * @typedef {{at: number, label: string, context: string}} Tick
 */

/** @type {(lo: number, hi: number, pixels: number) => Tick[]} */
function timeTicks(lo, hi, pixels) {
  if (!hasDate(lo) || !hasDate(hi)) {
    return roundValues(lo, hi, Math.min(12, Math.floor(pixels / (labelWidth(lo, hi) + 20)))).map(at => ({ at, label: brief(at), context: "" }));
  }
  const from = secondsOf(lo), to = secondsOf(hi), monday = 4 * 86400, first = new Date(from * 1000);
  const step = clock.steps.find(s => Math.floor((to - from) / s.seconds) < Math.max(Math.floor(pixels / 7 / (s.label.length + 3)), 2)) ?? clock.steps.at(-1);
  const nth = step.months
    ? n => new Date(0).setUTCFullYear(0, (Math.floor((first.getUTCFullYear() * 12 + first.getUTCMonth()) / step.months) + n) * step.months) / 1000
    : n => monday + (Math.floor((from - monday) / step.seconds) + n) * step.seconds;
  const moments = [];
  for (let n = 0; nth(n) <= to; n++) if (nth(n) >= from) moments.push(nth(n));
  return (moments.length ? moments : [from]).map(s => ({ at: (s - clock.origin) / clock.unit, label: dated(s, step.label), context: dated(s, step.context) }));
}

/** @type {(chart: Chart, panel: Panel, name: string, style: string, d: string) => void} */
function mark(chart, panel, name, style, d) {
  if (!d) return;
  chart.used.add(name);
  draw(panel.svg, "path", { d, class: style });
}

/**
 * Draws a panel: its axis, the work, and closed time over that, so that a pause looks pale.
 * @type {(chart: Chart, title: string, lo: number, hi: number, height: number, work: (panel: Panel) => void) => Panel}
 */
function drawPanel(chart, title, lo, hi, height, work) {
  const { width, left, right } = chart, figure = draw($("gantt"), "figure");
  if (title) draw(figure, "h3", {}, title);
  const svg = draw(figure, "svg", { role: "img", "aria-label": `Gantt chart. ${title}` });
  const x = time => left + Math.min(Math.max((time - lo) / (hi - lo), 0), 1) * (right - left);
  const panel = { svg, x, shows: time => time >= lo && time <= hi, closed: (data.closed ?? []).filter(([from, to]) => to > lo && from < hi) };
  const centred = (at, words) => Math.min(Math.max(at, widthOf(words) / 2), width - widthOf(words) / 2);
  resize(svg, width, height + (clock ? 42 : 26));
  let context = "", free = -Infinity;
  for (const tick of timeTicks(lo, hi, right - left)) {
    draw(svg, "path", { d: `M${x(tick.at)} 0V${height + 4}`, class: "grid" });
    label(svg, centred(x(tick.at), tick.label), height + 17, "middle", "quiet", tick.label);
    const middle = centred(x(tick.at), tick.context), half = widthOf(tick.context) / 2;
    if (tick.context === context || middle - half < free) continue;
    label(svg, middle, height + 32, "middle", "", context = tick.context);
    free = middle + half + 4;
  }
  work(panel);
  if (data.closedTooFine) chart.used.add("too fine");
  mark(chart, panel, "closed", "closed", panel.closed.map(([from, to]) => box(x(from), 0, x(to) - x(from), height)).join(""));
  draw(svg, "path", { d: `M${left} ${height}H${right}`, class: "frame" });
  return panel;
}

/** @type {(chart: Chart, slots: Slot[]) => void} */
function drawOverview(chart, slots) {
  const pitch = 22;
  drawPanel(chart, "All jobs", 0, slots.at(-1).end, agents.length * pitch + 2, ({ svg, x }) => agents.forEach((agent, a) => {
    label(svg, chart.left - 10, (a + 0.5) * pitch + 4, "end", "", fit(agent.name, chart.nameRoom));
    const d = slots.filter(slot => owns(a, slot.job)).map(slot => box(x(slot.start), a * pitch + 3, x(slot.end) - x(slot.start), pitch - 6)).join("");
    draw(svg, "path", { d, fill: inks[a] });
  }));
}

/** @type {(x: number, y: number, reach: number, lip: number) => string} it opens to the right, or with a negative lip to the left */
const bracket = (x, y, reach, lip) => `M${x + lip} ${y - reach}h${-lip}v${2 * reach}h${lip}`;
/** @type {(x: number, y: number) => string} */
const diamond = (x, y) => `M${x} ${y - 4}l4 4-4 4-4-4z`;
/** @type {(chart: Chart, slot: Slot) => string} a phone leaves it to the table */
const lateWords = (chart, slot) => slot.late && chart.width > 500 ? `${duration(slot.late)} late` : "";

/** @type {(chart: Chart, title: string, lo: number, slots: Slot[]) => void} */
function drawRows(chart, title, lo, slots) {
  const pitch = Math.min(24, 14 + 100 / slots.length), height = pitch - 5, middle = row => (row + 0.5) * pitch;
  const length = (x, from, to) => Math.max(x(to) - x(from), 1);
  const panel = drawPanel(chart, title, lo, slots.at(-1).end, slots.length * pitch + 2, panel => {
    const { svg, x } = panel, each = outline => slots.map(outline).filter(Boolean).join("");
    draw(svg, "path", { class: "stripe", d: each((slot, row) => slot.batch % 2 && box(0, row * pitch, chart.width, pitch)) });
    mark(chart, panel, "setup", "setup", each((slot, row) => slot.setup && box(x(slot.setupStart), middle(row) - height / 4, length(x, slot.setupStart, slot.setupEnd), height / 2)));
    slots.forEach((slot, row) => draw(
      draw(svg, "rect", { x: x(slot.start), y: middle(row) - height / 2, width: length(x, slot.start, slot.end), height, fill: inks[slot.job.kind] }),
      "title", {}, `${slot.job.name}: ${moment(slot.start)} to ${moment(slot.end)}`));
  });
  const { svg, x, shows } = panel;
  slots.forEach((slot, row) => {
    const y = middle(row), { name, release, deadline, due } = slot.job;
    label(svg, chart.left - 10, y + 4, "end", slot.sets.length ? "job strong" : "job", fit(name, chart.nameRoom));
    if (data.batched && slot.batch !== slots[row - 1]?.batch) label(svg, 3, y + 4, "start", "quiet", String(slot.batch));
    if (panel.closed.some(([from, to]) => from < slot.end && to > slot.start)) chart.used.add("paused");
    if (slot.sets.length) mark(chart, panel, "max", "outline", box(x(slot.start), y - height / 2, length(x, slot.start, slot.end), height));
    if (shows(release)) mark(chart, panel, "release", "limit", bracket(x(release), y, height / 2 + 1, 4));
    if (shows(deadline)) mark(chart, panel, "deadline", "limit", bracket(x(deadline), y, height / 2 + 1, -4));
    if (slot.late) mark(chart, panel, "late", "delay", `M${x(due)} ${y}H${x(slot.end)}`);
    if (lateWords(chart, slot)) label(svg, chart.right + 8, y + 4, "start", "late", lateWords(chart, slot));
    if (shows(due)) mark(chart, panel, "due", "due", diamond(x(due), y));
  });
}

/** @type {(slots: Slot[], width: number) => void} */
function drawChart(slots, width) {
  $("gantt").replaceChildren();
  $("key").replaceChildren();
  if (!slots.length) return;
  const chart = { width, nameRoom: Math.min(220, width * 0.34), used: new Set() };
  const rows = slots.length <= data.rowJobs ? slots : [], panels = Math.ceil(slots.length / data.panelJobs), size = Math.ceil(slots.length / panels);
  const widest = list => Math.max(0, ...list.map(widthOf));
  const names = [...rows.map(slot => slot.job), ...panels > 1 ? agents : []].map(named => named.name);
  chart.left = Math.min(widest(names), chart.nameRoom) + 12 + (data.batched ? widthOf(String(slots.length)) + 10 : 0);
  chart.right = width - 10 - widest(rows.map(slot => lateWords(chart, slot)));
  if (panels > 1) drawOverview(chart, slots);
  if (!rows.length) draw($("gantt"), "p", {}, `Above ${data.rowJobs} jobs the chart has no row for each. The table lists them all.`);
  for (let first = 0; first < rows.length; first += size) {
    const own = rows.slice(first, first + size);
    drawRows(chart, panels > 1 ? `Jobs ${first + 1} to ${first + own.length}` : "", first ? own[0].setupStart : 0, own);
  }
  explainChart(chart.used, slots);
}

/** @type {(used: Set<string>, slots: Slot[]) => void} */
function explainChart(used, slots) {
  inks.forEach((fill, kind) => jobs.some(job => job.kind === kind) && explain($("key"), agents[kind]?.name ?? "both", { d: swatch, fill }));
  const add = (name, words, ...paths) => used.has(name) && explain($("key"), words, ...paths);
  add("setup", "setup", { d: box(-8, -3, 16, 6), class: "setup" });
  add("closed", "closed", { d: swatch, class: "closed" });
  add("too fine", "closed time is too fine to draw", { d: swatch, class: "closed" });
  add("paused", "paused", { d: box(-9, -5, 18, 10), fill: inks[slots[0].job.kind] }, { d: box(-5, -7, 10, 14), class: "closed" });
  add("release", "release", { d: bracket(0, 0, 6, 4), class: "limit" });
  add("deadline", "deadline", { d: bracket(4, 0, 6, -4), class: "limit" });
  add("due", "due", { d: diamond(2, 0), class: "due" });
  add("late", "late", { d: "M-8 0H8", class: "delay" });
  add("max", "highest cost", { d: swatch, class: "outline" });
  if (data.batched) draw($("key"), "span", {}, "The numbers on the left are the batches.");
}
