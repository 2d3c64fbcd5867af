"""The objective and the bound over time, from the peers' logs."""

import re

from harness.results import Point

ROWS = {
    "maingo": re.compile(r"^[ *]+\d+ +(?P<bound>\S+) +(?P<objective>\S+) +\d+(?: +\S+){4} *$"),
    "scip": re.compile(r"\| *(?P<bound>[^ |*]+)[ *]*\| *(?P<objective>[^ |*]+)[ *]*\| *(?:Inf|Large|[\d.]+%) *\|"),
    "highs": re.compile(r"\d% +(?P<bound>\S+) +(?P<objective>\S+) +(?:inf|Large|[\d.]+%) "),
}
FIRST_POINT = re.compile(r"(?:is feasible|Found feasible point) with objective value (\S+)")


def number(text: str) -> float | None:
    try:
        return float(text) if abs(float(text)) < 1e19 else None
    except ValueError:
        return None


def history(solver: str, lines: list[tuple[float, str]], maximize: bool) -> list[Point]:
    sign = -1 if maximize and solver == "maingo" else 1
    points: list[Point] = []
    for seconds, line in lines if solver in ROWS else ():
        if row := ROWS[solver].search(line):
            found = number(row["objective"]), number(row["bound"])
        elif first := FIRST_POINT.search(line):
            found = number(first[1]), None
        else:
            continue
        objective, bound = (None if value is None else sign * value for value in found)
        if not points or points[-1][1:] != (objective, bound):
            points.append((seconds, objective, bound))
    return points
