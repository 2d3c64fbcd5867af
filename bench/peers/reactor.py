"""Both reactor models: Radau collocation, and chillers and product bands as convex hulls."""

import math
from collections.abc import Iterator
from typing import Any

import pyomo.environ as pyo

from peers.work import Schedule, Work

STEP, BETA, ROOT = 0.25, 0.36, math.sqrt(6)
RADAU = [
    [(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225],
    [(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225],
    [(16 - ROOT) / 36, (16 + ROOT) / 36, 1 / 9],
]
WEIGHTS, POINTS = RADAU[-1], range(3)
CHILLERS = {"large": (4.8, 6), "medium": (2.3, 4.5), "small": (1.5, 3)}  # MJ/h, COP
DRAW = [q / (0.8615 * q**3 - 3.5494 * q**2 + 3.679 * q + 0.0126) for q in (0.2, 0.7, 1)]
GRADES = {"grade1": (0.093, 0.107, 1), "grade2": (0.293, 0.307, 0.75), "grade3": (0.493, 0.507, 0.5)}
BANDS = GRADES | {"changing": (0.09, 0.51, 0)}  # mol/L, mol/L, EUR/m^3


def add_reactor(m: pyo.ConcreteModel, steps: range) -> dict[tuple[int, int], Any]:
    """Returns the cooling that each point needs."""
    m.setpoint = pyo.Var(steps, bounds=(-0.05, 0.65))
    m.c = pyo.Var(steps, POINTS, bounds=(0.09, 0.51))
    m.slope = pyo.Var(steps, POINTS)
    m.fill = pyo.Var(steps, POINTS, range(2), bounds=(0, 1))
    m.rich = pyo.Var(steps, POINTS, domain=pyo.Binary)
    cooling = {}
    for t in steps:
        c, slope = (m.c[t - 1, 2], m.slope[t - 1, 2]) if t else (0.3, 0)
        bend = [(m.setpoint[t] - m.c[t, j] - 2 * BETA * m.slope[t, j]) / BETA**2 for j in POINTS]
        for j in POINTS:
            m.rows.add(m.c[t, j] == c + STEP * sum(RADAU[j][k] * m.slope[t, k] for k in POINTS))
            m.rows.add(m.slope[t, j] == slope + STEP * sum(RADAU[j][k] * bend[k] for k in POINTS))
            low, high = m.fill[t, j, 0], m.fill[t, j, 1]
            m.rows.add(m.c[t, j] == 0.09 + 0.21 * (low + high))
            m.rows.add(high <= m.rich[t, j])
            m.rows.add(m.rich[t, j] <= low)
            steady = 6.081 + (5.43 - 6.081) * low + (4.611 - 5.43) * high
            cooling[t, j] = steady - 3.10 * m.slope[t, j] + 0.444 * bend[j]
    return cooling


def add_chillers(m: pyo.ConcreteModel, prices: list[float], cooling: dict[tuple[int, int], Any]) -> Any:
    """Returns the cost of energy. The draw is convex, so only a negative price needs a binary for it."""
    steps, names = range(len(prices)), list(CHILLERS)
    m.running = pyo.Var(names, steps, domain=pyo.Binary)
    m.part = pyo.Var(names, steps, POINTS, range(2), bounds=(0, 1))
    m.loaded = pyo.Var(names, [t for t in steps if prices[t] < 0], POINTS, domain=pyo.Binary)
    costs = []
    for (t, j), needed in cooling.items():
        loads = []
        for name, (capacity, cop) in CHILLERS.items():
            on, low, high = m.running[name, t], m.part[name, t, j, 0], m.part[name, t, j, 1]
            m.rows.add(low <= on)
            if prices[t] < 0:
                m.rows.add(high <= m.loaded[name, t, j])
                m.rows.add(m.loaded[name, t, j] <= low)
            else:
                m.rows.add(high <= on)
            loads.append(capacity * (0.2 * on + 0.5 * low + 0.3 * high))
            draw = DRAW[0] * on + (DRAW[1] - DRAW[0]) * low + (DRAW[2] - DRAW[1]) * high
            costs.append(prices[t] * STEP * WEIGHTS[j] * capacity / cop / 3600 * draw)
        m.rows.add(sum(loads) == needed)
    return pyo.quicksum(costs)


def add_products(m: pyo.ConcreteModel, steps: range) -> Any:
    """Returns the revenue."""
    m.making = pyo.Var(list(BANDS), steps, domain=pyo.Binary)
    for t in steps:
        m.rows.add(sum(m.making[band, t] for band in BANDS) == 1)
        for j in POINTS:
            m.rows.add(m.c[t, j] >= sum(low * m.making[band, t] for band, (low, _, _) in BANDS.items()))
            m.rows.add(m.c[t, j] <= sum(high * m.making[band, t] for band, (_, high, _) in BANDS.items()))
    hours = {grade: STEP * sum(m.making[grade, t] for t in steps) for grade in GRADES}
    for duration in hours.values():
        m.rows.add((5, duration, 8))
    return sum(0.1 * worth * hours[grade] for grade, (_, _, worth) in GRADES.items())


def formulate(work: Work) -> pyo.ConcreteModel:
    prices = work.price_per_step(15)
    steps = range(len(prices))
    m = pyo.ConcreteModel()
    m.rows = pyo.ConstraintList()
    cost = add_chillers(m, prices, add_reactor(m, steps))
    if work.plant == "reactor_products":
        m.profit = pyo.Objective(expr=add_products(m, steps) - cost, sense=pyo.maximize)
    else:
        m.rows.add(sum(WEIGHTS[j] * m.c[t, j] for t in steps for j in POINTS) == 0.3 * len(steps))
        m.cost = pyo.Objective(expr=cost)
    return m


def decisions(m: pyo.ConcreteModel, schedule: Schedule) -> Iterator[tuple[Any, float]]:
    for t, value in enumerate(schedule["setpoint"]):
        yield m.setpoint[t], float(value)
        yield from ((m.running[name, t], float(schedule[f"{name}.running"][t])) for name in CHILLERS)
    for (name, t, j, segment), variable in m.part.items():
        share = float(schedule[f"{name}.load"][len(POINTS) * t + j]) / CHILLERS[name][0]
        filled = (share - 0.7) / 0.3 if segment else (share - 0.2) / 0.5
        yield variable, min(1.0, max(0.0, filled))
    for variable, c in zip(m.rich.values(), schedule["c"], strict=True):
        yield variable, float(float(c) > 0.3)
    for t, made in enumerate(schedule.get("making", [])):
        yield m.making[made, t], 1.0
