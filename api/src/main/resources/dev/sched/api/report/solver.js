
// The charts of how the answer was reached.
(() => {
  const parent = document.getElementById("solver-charts");
  const stepped = uPlot.paths.stepped({ align: 1 });
  const drawings = [];

  // Draws rows of [x, y...] as held lines, once every section has its final width.
  function progress(title, remark, xLabel, names, rows, logarithmic) {
    const place = frame(element(parent, "section"), title, remark, 200);
    const strokes = [colour("own"), colour("price")];
    const cells = names.map((name, index) => place.key(name, strokes[index]));
    const read = (plot) => cells.forEach((cell, index) => (cell.textContent = plot.cursor.idx == null ? "" : number(rows[plot.cursor.idx][index + 1])));
    const decades = (plot, ticks) => ticks.map((tick) => (Math.abs(Math.log10(tick) - Math.round(Math.log10(tick))) < 1e-9 ? tick : null));
    drawings.push(() => mount(place, {
      scales: { x: { time: false, range: (plot, low, high) => [0, 1.04 * high || 1] }, y: logarithmic ? { distr: 3, range: (plot, low, high) => uPlot.rangeLog(low / 1.5, high * 1.5, 10, true) } : {} },
      axes: [axis({ label: xLabel, labelFont: FONT, labelSize: 16, size: 26 }), axis({ size: 80, ...(logarithmic ? { filter: decades } : {}) })],
      series: [{}, ...names.map((name, index) => ({ stroke: strokes[index], width: 1.6, paths: stepped, points: { show: rows.length < 60, size: 5, fill: strokes[index] } }))],
      cursor: { y: false },
      hooks: { setCursor: [read] },
    }, rows[0].map((first, column) => rows.map((row) => row[column]))));
  }

  function timeScale(name, coefficients) {
    if (!coefficients.length) return;
    const deepest = Math.max(...coefficients.map((each) => each.level));
    const length = Math.max(...coefficients.map((each) => each.end));
    const largest = Math.max(1e-12, ...coefficients.filter((each) => each.level > 0).map((each) => Math.abs(each.value)));
    const labels = Array.from({ length: deepest + 1 }, (none, level) => (level ? "level " + level : "mean"));
    const section = element(parent, "section");
    const place = frame(section, "Wavelet coefficients of " + name, coefficients.length + " active", Math.max(200, 50 + 20 * labels.length));
    place.key("positive", colour("own"));
    const cell = place.key("negative", colour("price"));
    const shade = ({ level, value }) => {
      const opacity = level ? 0.25 + 0.75 * Math.sqrt(Math.abs(value) / largest) : 0.6;
      return colour(level ? (value < 0 ? "price" : "own") : "baseline") + Math.round(255 * opacity).toString(16);
    };
    const rows = lanes(labels, (plot, fill) => coefficients.forEach((each) => fill(each.start, each.end, each.level, shade(each))));
    const read = (plot) => {
      const at = plot.posToVal(plot.cursor.left, "x"), level = Math.floor(plot.posToVal(plot.cursor.top, "y"));
      const found = coefficients.find((each) => each.level === level && each.start <= at && at < each.end);
      cell.textContent = found ? number(found.value) : "";
    };
    const order = data.wavelet_order === "price" ? "steps, sorted by falling price" : "steps";
    drawings.push(() => mount(place, {
      scales: { x: { time: false }, y: rows.scale },
      axes: [axis({ label: order, labelFont: FONT, labelSize: 16, size: 26 }), rows.axis],
      series: rows.series,
      cursor: { y: false, points: { show: false } },
      hooks: { draw: [rows.draw], setCursor: [read] },
    }, [[0, length], [0, 0]]));
  }

  const gaps = data.history.filter((row) => row[3] != null);
  if (gaps.length) {
    // A closed gap has no place on a logarithmic axis, so it is drawn at the tolerance.
    progress("Gap over time", "%", "seconds", ["gap"], gaps.map((row) => [row[0], 100 * Math.max(row[3], 1e-6)]), true);
    // Early bounds can be absurd, and would flatten the rest.
    const last = gaps[gaps.length - 1], reach = 2 * Math.abs(last[1]) + 2 * Math.abs(last[1] - last[2]);
    const near = (value) => (value != null && Math.abs(value - last[1]) <= reach ? value : null);
    progress("Best schedule and bound", data.unit, "seconds", ["best", "bound"], data.history.map((row) => [row[0], near(row[1]), near(row[2])]));
  }
  const rounds = (data.refinement ?? []).filter((round) => round.objective != null);
  if (rounds.length) {
    const rows = rounds.map((round) => [round.coefficients, round.objective]).sort((a, b) => a[0] - b[0]);
    progress("Refinement", data.unit, "active coefficients", ["objective"], rows);
  }
  Object.entries(data.wavelets ?? {}).forEach(([name, coefficients]) => Array.isArray(coefficients) && timeScale(name, coefficients));
  drawings.forEach((draw) => draw());
})();
