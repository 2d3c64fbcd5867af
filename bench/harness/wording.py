"""Numbers and tables as the page shows them."""

from collections.abc import Iterable, Sequence

from harness.results import Run

NAMES = {"sched": "Sched", "maingo": "MAiNGO", "scip": "SCIP", "highs": "Pyomo with HiGHS", "pyomo": "Pyomo"}


def figure(value: float) -> str:
    """Two or three digits, and no exponent."""
    return f"{value:,.0f}" if abs(value) >= 10 else f"{value:.1f}" if abs(value) >= 1 else f"{value:.2g}"


def percent(share: float | None) -> str:
    if share is None:
        return "none"
    return "0 %" if share < 1e-6 else f"{float(f'{100 * share:.2g}'):,g} %"


def objective(value: float | None) -> str:
    return "none" if value is None else f"{value:,.7g}"


def time(run: Run | None) -> str:
    if run is None:
        return "not run"
    if run.status == "limit":
        state = "no schedule" if run.objective is None else "no bound" if run.bound is None else ""
        return f"more than {figure(min(run.seconds, run.limit))} s ({state or 'gap ' + percent(run.gap)})"
    return f"{figure(run.seconds)} s" if run.finished else run.status


def cost(run: Run | None) -> str:
    return time(run) + (f", {figure(run.megabytes)} MB" if run else "")


def progress(run: Run) -> str:
    line = f"{run.status:7} {run.seconds:6.1f} s (cpu {run.cpu:5.1f}) {run.megabytes:5.0f} MB"
    if run.objective is not None:
        line += f"  {objective(run.objective)}, gap {percent(run.gap)}"
    return line + (f"  {run.text}" if run.status == "failed" else "")


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in (head, ["---"] * len(head), *rows))
