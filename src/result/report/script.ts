/** Runs in the page, after uPlot. Names reach the document through `textContent` alone. */
export const SCRIPT = String.raw`
"use strict";
const { history: steps, picture, listings } = JSON.parse(document.getElementById("data").textContent);
const [BLUE, ORANGE, GREEN] = ["#1f6fb5", "#d9730d", "#1b7a43"];
const PAGE_LENGTH = 25;

function drawPicture() {
  const canvas = document.querySelector("#matrix canvas");
  Object.assign(canvas, { width: picture.width, height: picture.height });
  const image = new ImageData(picture.width, picture.height);
  const most = picture.counts.reduce((a, b) => Math.max(a, b), 1);
  picture.counts.forEach((count, cell) => {
    if (count > 0) image.data.set([20, 70, 125, 70 + (185 * Math.log1p(count)) / Math.log1p(most)], 4 * cell);
  });
  canvas.getContext("2d").putImageData(image, 0, 0);
}

function markPhases(plot) {
  const { ctx, bbox } = plot;
  const scale = devicePixelRatio;
  ctx.save();
  Object.assign(ctx, { font: 12 * scale + "px system-ui", textAlign: "left", textBaseline: "bottom" });
  Object.assign(ctx, { fillStyle: "#5b6675", strokeStyle: "#5b6675", lineWidth: scale });
  ctx.setLineDash([4 * scale, 4 * scale]);
  let labelled = -Infinity;
  steps.forEach(({ phase }, k) => {
    if (phase === steps[k - 1]?.phase) return;
    const x = k === 0 ? bbox.left : plot.valToPos(k + 0.5, "x", true);
    if (k > 0) ctx.stroke(new Path2D("M" + x + " " + bbox.top + "v" + bbox.height));
    const left = Math.max(x, labelled);
    ctx.fillText(phase, left, bbox.top - 3 * scale);
    labelled = left + ctx.measureText(phase + "  ").width;
  });
  ctx.restore();
}

function drawChart(id, logarithmic, series, extra) {
  const box = document.querySelector("#" + id + " .chart");
  if (!box) return;
  const plotted = (value) => (value === null || (logarithmic && value <= 0) ? null : logarithmic ? Math.log10(value) : value);
  const shown = (_, value) => (value === null ? "\u2013" : logarithmic ? (10 ** value).toExponential(1) : value);
  const whole = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 1e6];
  const range = (_, least, most) => (logarithmic ? [Math.floor(least), Math.floor(most) + 1] : [0, most + 1]);
  const size = () => ({ width: box.clientWidth, height: 260 });
  const options = {
    ...size(),
    ...extra,
    padding: [20, 12, 0, 0],
    scales: { x: { time: false }, y: { range } },
    axes: [{ incrs: whole }, { incrs: whole, size: 56, values: (_, ticks) => ticks.map((t) => (logarithmic ? "1e" + t : t)) }],
    series: [{ label: "Iteration" }, ...series.map(([label, , stroke]) => ({ label, stroke, width: 2, value: shown }))],
    hooks: { draw: [markPhases] },
  };
  const values = series.map(([, field]) => steps.map((step) => plotted(step[field])));
  const plot = new uPlot(options, [steps.map((_, k) => k + 1), ...values], box);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
}

function showSolution() {
  const [kind, search, nonzero, count, previous, next] = ["kind", "search", "nonzero", "count", "previous", "next"].map(
    (id) => document.getElementById(id),
  );
  const lowerCase = [];
  let matches = [];
  let first = 0;

  const row = (tag, cells) => {
    const line = document.createElement("tr");
    for (const cell of cells) {
      const text = typeof cell === "number" ? Number(cell.toPrecision(10)) : cell;
      line.appendChild(document.createElement(tag)).textContent = text;
    }
    return line;
  };
  const showPage = (from) => {
    const columns = listings[kind.selectedIndex];
    const page = matches.slice((first = from), from + PAGE_LENGTH);
    document.querySelector("#solution thead").replaceChildren(row("th", columns.map(({ heading }) => heading)));
    document.querySelector("#solution tbody").replaceChildren(...page.map((k) => row("td", columns.map(({ cells }) => cells[k]))));
    count.textContent = page.length === 0 ? "No match" : from + 1 + " to " + (from + page.length) + " of " + matches.length;
    previous.disabled = from === 0;
    next.disabled = from + PAGE_LENGTH >= matches.length;
  };
  const filter = () => {
    const [names, values] = listings[kind.selectedIndex];
    const searched = (lowerCase[kind.selectedIndex] ??= names.cells.map((name) => name.toLowerCase()));
    const word = search.value.toLowerCase();
    // An interior point that could not be cleaned has its zeros a little above 0.
    const kept = (k) => !nonzero.checked || !values || Math.abs(values.cells[k]) > 1e-7;
    matches = [];
    searched.forEach((name, k) => name.includes(word) && kept(k) && matches.push(k));
    showPage(0);
  };
  for (const control of [kind, search, nonzero]) control.addEventListener("input", filter);
  previous.addEventListener("click", () => showPage(first - PAGE_LENGTH));
  next.addEventListener("click", () => showPage(first + PAGE_LENGTH));
  filter();
}

drawPicture();
drawChart("residuals", true, [["Gap", "gap", BLUE], ["Primal", "primalResidual", ORANGE], ["Dual", "dualResidual", GREEN]]);
drawChart("krylov", false, [["Krylov iterations", "krylovIterations", BLUE]]);
drawChart("ritz", true, [["Largest", "ritzMax", ORANGE], ["Smallest", "ritzMin", BLUE]], { bands: [{ series: [1, 2], fill: "#1f6fb522" }] });
if (document.getElementById("solution")) showSolution();
`;
