"use strict";
// What all charts share. Text from the model enters the page only through textContent.
const data = JSON.parse(document.getElementById("data").textContent);
const FONT = "11.5px Inter, system-ui, sans-serif";
const PALETTE = ["#2563eb", "#0d9488", "#9333ea", "#db2777", "#65a30d", "#0891b2", "#ca8a04", "#64748b", "#ea580c"];
const SIGNIFICANT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });

function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
}

function number(value) {
  if (value == null) return "–";
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || size >= 1e12) ? value.toExponential(1) : SIGNIFICANT.format(value + 0);
}

function element(parent, tag, className = "", text = "") {
  const child = parent.appendChild(document.createElement(tag));
  if (className) child.className = className;
  child.textContent = text;
  return child;
}

function axis(extra) {
  return {
    font: FONT,
    stroke: colour("faint"),
    grid: { stroke: colour("rule"), width: 1 },
    ticks: { show: false },
    values: (plot, ticks) => ticks.map((tick) => (tick == null ? "" : number(tick))),
    ...extra,
  };
}

// A titled place for a chart; key() adds a legend entry and returns the place for its value.
function frame(parent, title, remark, height) {
  const box = element(parent, "div", "chart");
  const caption = element(box, "div", "caption");
  element(element(caption, "h3", "", title), "small", "", remark);
  const canvas = element(box, "div");
  canvas.style.height = height + "px";
  const key = (name, stroke, dashed) => {
    const entry = element(caption, "span");
    if (stroke) element(entry, "i", dashed ? "dashed" : "").style.color = stroke;
    entry.append(name);
    return element(entry, "b");
  };
  return { box, canvas, height, key };
}

function mount(place, options, columns) {
  const size = () => ({ width: place.canvas.clientWidth, height: place.height });
  const plot = new uPlot({ ...size(), legend: { show: false }, ...options }, columns, place.canvas);
  new ResizeObserver(() => plot.width !== size().width && plot.setSize(size())).observe(place.canvas);
  return plot;
}

// Options for a chart of labelled rows, filled by boxes(plot, fill) with fill(from, to, row, colour).
function lanes(labels, boxes) {
  const draw = (plot) => {
    const { left, top, width, height } = plot.bbox;
    const lane = height / labels.length;
    boxes(plot, (from, to, row, fill) => {
      const x = Math.max(left, plot.valToPos(from, "x", true));
      const end = Math.min(left + width, plot.valToPos(to, "x", true));
      if (end <= x) return;
      plot.ctx.fillStyle = fill;
      plot.ctx.fillRect(x, top + (row + 0.13) * lane, Math.max(end - x - 1, end - x < 3 ? end - x : 0), 0.74 * lane);
    });
  };
  const short = labels.map((label) => (label.length > 11 ? label.slice(0, 10) + "…" : label));
  return {
    scale: { range: [0, labels.length], dir: -1 },
    axis: axis({ size: 80, grid: { show: false }, splits: () => labels.map((label, row) => row + 0.5), filter: (plot, ticks) => ticks, values: () => short }),
    series: [{}, { paths: () => null, points: { show: false } }],
    draw,
  };
}
