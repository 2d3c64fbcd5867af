
// The charts over the horizon. They share one view, and each follows it only while on screen.
(() => {
  const { time } = data;
  if (!time) return;
  const HOUR = 3600, DAY = 24 * HOUR, MONTH = 30 * DAY;
  const SPACINGS = [1, 5, 15, 60, 300, 900, 1800, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY, MONTH, 3 * MONTH, 12 * MONTH];
  const dated = time.start != null;
  const charts = [], readouts = [];
  let view = [0, time.length];

  // A Date whose UTC fields are the plant's wall clock, and the way back.
  const offset = (at) => (time.offsets.findLast(([since]) => since <= at) ?? time.offsets[0])[1];
  const wall = (at) => new Date(1000 * (time.start + at + offset(at)));
  const fromWall = (seconds) => seconds - time.start - offset(seconds - time.start - offset(seconds - time.start - DAY));
  const weekday = (date) => date.toUTCString().slice(0, 3);
  const day = (date) => date.getUTCDate() + date.toUTCString().slice(7, 11);
  const clock = (date) => date.toISOString().slice(11, date.getUTCSeconds() && time.step < 60 ? 19 : 16);

  function moment(at) {
    if (!dated) return number(at / HOUR) + " h";
    const date = wall(at);
    return `${weekday(date)} ${day(date)} ${date.getUTCFullYear()} ${clock(date)}`;
  }

  function ticks(plot, index, from, to, spacing) {
    const found = [];
    if (spacing >= MONTH && dated) {
      const date = wall(from), months = spacing / MONTH;
      for (let month = 0, at = from; at <= to; month += months) {
        found.push((at = fromWall(Date.UTC(date.getUTCFullYear(), month) / 1000)));
      }
    } else if (spacing > HOUR && dated) {
      const monday = spacing >= 7 * DAY ? 4 * DAY : 0;
      const first = Math.floor((wall(from) / 1000 - monday) / spacing) * spacing + monday;
      for (let local = first; fromWall(local) <= to; local += spacing) found.push(fromWall(local));
    } else {
      const phase = dated ? (wall(0) / 1000) % spacing : 0;
      for (let at = Math.floor(from / spacing) * spacing - phase; at <= to; at += spacing) found.push(at);
    }
    return found.filter((at) => at >= from && at <= to);
  }

  function tickLabel(at, spacing) {
    if (!dated) return moment(at);
    const date = wall(at);
    if (spacing >= MONTH) return date.toUTCString().slice(8, 16);
    return date % (1000 * DAY) === 0 ? `${weekday(date)} ${day(date)}` : clock(date);
  }

  function show(from, to) {
    const width = Math.min(time.length, Math.max(to - from, 2 * time.step));
    const start = Math.max(0, Math.min(time.length - width, (from + to - width) / 2));
    view = [start, start + width];
    charts.forEach(follow);
    tell(null);
  }

  function follow(chart) {
    if (!chart.visible) return;
    chart.plot ??= chart.build();
    const { min, max } = chart.plot.scales.x;
    if (min !== view[0] || max !== view[1]) chart.plot.setScale("x", { min: view[0], max: view[1] });
  }

  function tell(at) {
    const whole = view[1] - view[0] === time.length;
    const idle = whole ? "Drag across a chart to zoom" : `${moment(view[0])} to ${moment(view[1])}`;
    readouts.forEach((each) => (each.textContent = at == null ? idle : moment(Math.floor(at / time.step) * time.step)));
  }

  function options(place, scales, left, right, series, read, draw) {
    const cursorAt = (plot) => (plot.cursor.left >= 0 ? Math.min(time.length - 1e-3, plot.posToVal(plot.cursor.left, "x")) : null);
    const zoom = (plot) => {
      const { left: from, width } = plot.select;
      if (width < 4) return;
      const range = [plot.posToVal(from, "x"), plot.posToVal(from + width, "x")];
      plot.setSelect({ left: 0, width: 0 }, false);
      show(...range);
    };
    return {
      padding: [8, right ? 0 : 60, 0, 0],
      scales: { x: { time: false, auto: false, min: view[0], max: view[1] }, ...scales },
      axes: [
        axis({ size: 26, space: 84, incrs: SPACINGS, splits: ticks, values: (plot, at, index, space, spacing) => at.map((each) => tickLabel(each, spacing)) }),
        left,
        ...(right ? [right] : []),
      ],
      series,
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false },
        sync: { key: "time", filters: { pub: (type) => type === "mousemove" } },
        bind: { dblclick: () => () => show(0, time.length) },
      },
      hooks: {
        draw: draw ? [draw] : [],
        setSelect: [zoom],
        setCursor: [(plot) => { read(cursorAt(plot)); tell(cursorAt(plot)); }],
        setScale: [(plot) => (place.box.dataset.view = `${Math.round(plot.scales.x.min)}-${Math.round(plot.scales.x.max)}`)],
      },
    };
  }

  // The first index whose value exceeds the time.
  function search(length, value, at) {
    let low = 0, high = length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (value(middle) > at) high = middle; else low = middle + 1;
    }
    return low;
  }

  // A line with `before` runs through its entries' ends; any other is held over each entry.
  function valueAt(line, at) {
    const ends = data.clocks[line.clock];
    const entry = search(ends.length, (index) => ends[index], at);
    const value = line.values[entry];
    const earlier = entry ? line.values[entry - 1] : line.before;
    if (line.before == null || value == null || earlier == null) return value;
    const start = entry ? ends[entry - 1] : 0;
    return earlier + ((value - earlier) * (at - start)) / (ends[entry] - start || 1);
  }

  const stepped = uPlot.paths.stepped({ align: 1 }), straight = uPlot.paths.linear();
  // uPlot thins straight lines to the pixels; where steps are that dense, the two look alike.
  const held = (plot, series, from, to) => (to - from > 2 * plot.width ? straight : stepped)(plot, series, from, to);

  function style(line, index, crowded) {
    const named = { price: "price", level: "level", limit: "limit", baseline: "baseline" }[line.role];
    const stroke = named && !(named === "price" && index) ? colour(named) : index ? PALETTE[(index + (named ? 5 : 0)) % PALETTE.length] : colour("own");
    const dashed = line.role === "limit" || line.role === "baseline";
    const filled = line.role === "area" || line.role === "level";
    return {
      scale: line.role === "price" && crowded ? "price" : "y",
      ink: stroke,
      // A dense area would hide the price behind it.
      stroke: (plot) => (line.role === "area" && (line.values.length * (view[1] - view[0])) / time.length > 2 * plot.width ? stroke + "55" : stroke),
      width: dashed || line.values.length > 2000 ? 1 : 1.6,
      dash: dashed ? [5, 4] : undefined,
      fill: filled ? stroke + "24" : undefined,
      paths: line.before == null ? held : straight,
      points: { show: false },
    };
  }

  // Limits far from the signal would flatten it, so they count toward the range only when near.
  function range(lines, scale, styles) {
    return (plot) => {
      const ends = (limits) => plot.series.slice(1).flatMap((series, index) =>
        styles[index].scale === scale && (lines[index].role === "limit") === limits && Number.isFinite(series.min) ? [series.min, series.max] : []);
      const own = ends(false);
      if (!own.length) return [0, 1];
      if (lines.some((line, index) => line.role === "area" && styles[index].scale === scale)) own.push(0);
      const reach = 10 * Math.max(...own.map(Math.abs), 1e-9);
      const all = own.concat(ends(true).filter((limit) => Math.abs(limit) <= reach || reach < 1e-7));
      const low = Math.min(...all), high = Math.max(...all);
      const margin = 0.07 * (high - low > 1e-6 * Math.abs(high) ? high - low : Math.abs(high) || 1);
      return [low === 0 && high > 0 ? 0 : low - margin, high + margin];
    };
  }

  function lineChart(parent, { title, group, lines }) {
    const crowded = lines.some((line) => line.role === "price") && lines[0].role !== "price";
    const several = lines.some((line) => line.role === "price");
    const place = frame(parent, title, several ? "" : lines[0].unit, several ? 230 : group === "main" ? 160 : 125);
    const styles = lines.map((line) => style(line, lines.filter((other) => other.role === line.role).indexOf(line), crowded));
    const cells = lines.map((line, index) => {
      const name = several && line.role !== "baseline" ? `${line.name} [${line.unit}]` : line.name;
      return place.key(name, styles[index].ink, styles[index].dash);
    });
    const read = (at) => lines.forEach((line, index) => (cells[index].textContent = at == null ? "" : number(valueAt(line, at))));
    const build = () => {
      const xs = [...new Set([0, ...[...new Set(lines.map((line) => line.clock))].flatMap((each) => data.clocks[each])])].sort((a, b) => a - b);
      const scales = { y: { range: range(lines, "y", styles) }, price: { range: range(lines, "price", styles) } };
      const right = crowded && axis({ scale: "price", side: 1, size: 60, stroke: colour("price"), grid: { show: false } });
      const columns = [xs, ...lines.map((line) => xs.map((at) => valueAt(line, at)))];
      return mount(place, options(place, scales, axis({ size: 80, space: 26 }), right, [{}, ...styles], read), columns);
    };
    return { place, build };
  }

  function gantt(parent, { title, modes, visits }) {
    const place = frame(parent, title, "modes", 34 + Math.max(48, 17 * modes.length));
    const cell = place.key("");
    const visitAt = (at) => search(visits.length, (index) => visits[index][1], at);
    const rows = lanes(modes, (plot, fill) => {
      for (let index = visitAt(plot.scales.x.min); index < visits.length && visits[index][0] < plot.scales.x.max; index++) {
        fill(...visits[index], PALETTE[visits[index][2] % PALETTE.length]);
      }
    });
    const read = (at) => {
      const [from, to, mode] = visits[visitAt(at ?? 0)];
      cell.textContent = at == null ? "" : `${modes[mode]} for ${number((to - from) / HOUR)} h`;
    };
    const build = () => mount(place, options(place, { y: rows.scale }, rows.axis, null, rows.series, read, rows.draw), [[0, time.length], [0, 0]]);
    return { place, build };
  }

  function panel(id, title) {
    const section = element(document.getElementById(id), "section");
    const bar = element(section, "div", "toolbar");
    element(bar, "h2", "", title);
    readouts.push(element(bar, "span"));
    const by = (start, end) => () => show(view[0] + start * (view[1] - view[0]), view[1] + end * (view[1] - view[0]));
    const buttons = [["‹", "Earlier", by(-0.5, -0.5)], ["›", "Later", by(0.5, 0.5)], ["+", "Zoom in", by(0.25, -0.25)], ["−", "Zoom out", by(-0.5, 0.5)], ["All", "Show the whole horizon", () => show(0, time.length)]];
    for (const [sign, hint, action] of buttons) {
      Object.assign(element(bar, "button", "", sign), { title: hint, onclick: action });
    }
    return section;
  }

  const byBox = new Map();
  const watcher = new IntersectionObserver((entries) => entries.forEach((entry) => {
    const chart = byBox.get(entry.target);
    chart.visible = entry.isIntersecting;
    follow(chart);
  }), { rootMargin: "200px" });

  for (const [group, title] of [["main", "Schedule"], ["more", "Signals"]]) {
    const own = data.charts.filter((chart) => chart.group === group);
    if (!own.length) continue;
    const section = panel(group + "-charts", title);
    for (const spec of own) {
      const chart = (spec.modes ? gantt : lineChart)(section, spec);
      chart.visible = chart.place.box.getBoundingClientRect().top < innerHeight;
      charts.push(chart);
      byBox.set(chart.place.box, chart);
      watcher.observe(chart.place.box);
    }
    if (group === "more" && data.omitted) element(section, "p", "", `${data.omitted} more signals are in schedule.csv.`);
  }
  addEventListener("beforeprint", () => charts.forEach((chart) => follow(Object.assign(chart, { visible: true }))));
  show(0, time.length);
})();
