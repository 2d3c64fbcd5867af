"""Gap against time, as SVG."""

from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullFormatter

from harness.cases import Case
from harness.results import Results, Run, gap
from harness.wording import NAMES

PLOTTED = ("electrolyser_24", "electrolyser_168", "asu_24", "asu_128", "asu_dynamics_month", "reactor_products")
COLOURS = {"sched": "#0072b2", "maingo": "#d55e00", "scip": "#009e73", "highs": "#cc79a7"}
LEAST, MOST = 0.003, 300  # per cent


def trace(axes: Axes, run: Run) -> None:
    gaps = [(seconds, gap(*values)) for seconds, *values in run.history] + [(run.seconds, run.gap)]
    points = [(seconds, MOST if share is None else min(max(100 * share, LEAST), MOST)) for seconds, share in gaps]
    axes.step(*zip(*points, strict=True), where="post", color=COLOURS[run.solver])
    axes.plot(*points[-1], "o" if run.finished else "x", color=COLOURS[run.solver])


def draw(cases: list[Case], results: Results, file: Path) -> None:
    figure = Figure(figsize=(10, 6), layout="constrained")
    by_name = {case.name: case for case in cases}
    for axes, name in zip(figure.subplots(2, 3, sharex=True, sharey=True).flat, PLOTTED, strict=True):
        case = by_name[name]
        axes.set(xscale="log", yscale="log", xlim=(0.1, 250), ylim=(LEAST / 1.5, MOST * 1.5))
        axes.set_title(case.title, fontsize=10)
        axes.axhline(100 * case.gap, color="grey", linestyle=":")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
        for solver in ("sched", *case.peers):
            if (run := results.get(name, solver)) and run.status != "failed":
                trace(axes, run)
    figure.supxlabel("seconds from the start of the process", fontsize=10)
    figure.supylabel("gap, %", fontsize=10)
    lines = [Line2D([], [], color=colour, label=NAMES[solver]) for solver, colour in COLOURS.items()]
    figure.legend(handles=lines, loc="outside upper center", ncols=len(lines), frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "sched"}):
        figure.savefig(file, metadata={"Date": None, "Creator": None})
