"""JMH's results as a table."""

import json

from harness.results import Run
from harness.wording import figure, table

OPERATIONS = ("value", "gradient", "relaxation")


def section(run: Run | None) -> str:
    if run is None or not run.finished:
        return "Not run."
    scores = {
        (result["benchmark"].rpartition(".")[2], result["params"]["plant"], result["params"].get("code")): result
        for result in json.loads(run.text)
    }

    def micros(operation: str, plant: str, code: str | None) -> float:
        return float(scores[operation, plant, code]["primaryMetric"]["score"])

    def cell(operation: str, plant: str, code: str) -> str:
        allocated = scores[operation, plant, code]["secondaryMetrics"]["gc.alloc.rate.norm"]["score"]
        return f"{figure(micros(operation, plant, code))} µs, {allocated:,.0f} B"

    rows = []
    for plant in dict.fromkeys(plant for _, plant, _ in scores):
        compiling = micros("compile", plant, None)
        for operation in OPERATIONS:
            slow, fast = micros(operation, plant, "interpreted"), micros(operation, plant, "generated")
            cells = cell(operation, plant, "interpreted"), cell(operation, plant, "generated")
            repaid = f"{float(f'{compiling / (slow - fast):.2g}'):,.0f}" if slow > fast else "never"
            rows.append([plant, operation, *cells, f"{slow / fast:.1f}×", f"{figure(compiling / 1e6)} s", repaid])
    head = ["model", "operation", "interpreted", "generated", "gain", "compiling", "calls that repay it"]
    note = "JMH's time and allocation for one call. Compiling is timed once, in a fresh JVM."
    return f"{note}\n\n{table(head, rows)}"
