"""The air separation unit with dynamics. Both Hammerstein curves share one set of binaries, the
monotone Wiener curves are inverted into limits, and states exist at whole hours only."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyomo.environ as pyo

from peers.work import Schedule, Work

PER_HOUR = 10
RESPONSE = [0.1, 0.3, 0.55, 0.75, 0.9, 1, 1, 1, 1, 1]
BREAKS = [16, 19, 21, 24]
DEMAND = 20
KMOL_PER_STEP = 3.6 / PER_HOUR
# Hammerstein values, A, B, C, the limits of the linear output, and its least value at the end.
BLOCKS = [
    ([-1, -0.15, 0.15, 1.3], [[-3, 0], [1.2, -1.2]], [3, 0], [1.6, -0.6], (-3, 1), -3),
    ([0.9, 0.3, -0.3, -1.1], [[-0.8, 0], [0.25, -0.25]], [0.8, 0], [1.5, -0.5], (-1, 0.8), 0),
]


def flow(a: Any, b: Any, hours: float) -> np.ndarray:
    """The map from (state, held input) to the state some time later."""
    values, vectors = np.linalg.eig(np.r_[np.c_[a, b], np.zeros((1, 3))])
    return (vectors @ np.diag(np.exp(values * hours)) @ np.linalg.inv(vectors))[:2]


def dot(factors: np.ndarray, terms: list[Any]) -> Any:
    return sum(factor * term for factor, term in zip(factors.tolist(), terms, strict=True) if abs(factor) > 1e-12)


def add_dynamics(m: pyo.ConcreteModel, hours: range) -> None:
    m.fill = pyo.Var(hours, range(3), bounds=(0, 1))
    m.full = pyo.Var(hours, range(2), domain=pyo.Binary)
    m.drive = pyo.Var(range(2), hours)
    m.state = pyo.Var(range(2), hours, range(2))

    def curve(values: Any, h: int) -> Any:
        return values[0] + dot(np.diff(values), [m.fill[h, piece] for piece in range(3)])

    for h in hours:
        m.rows.add(m.setpoint[h] == curve(BREAKS, h))
        for piece in range(2):
            m.rows.add(m.fill[h, piece + 1] <= m.full[h, piece])
            m.rows.add(m.full[h, piece] <= m.fill[h, piece])
    for block, (values, a, b, c, (lower, upper), final) in enumerate(BLOCKS):
        outputs, hourly = [np.array(c) @ flow(a, b, k / PER_HOUR) for k in range(PER_HOUR)], flow(a, b, 1)
        for h in hours:
            m.rows.add(m.drive[block, h] == curve(values, h))
            known = [m.state[block, h - 1, i] if h else 0 for i in range(2)] + [m.drive[block, h]]
            for i in range(2):
                m.rows.add(m.state[block, h, i] == dot(hourly[i], known))
            for k in range(0 if h else 1, PER_HOUR):
                last = (h, k) == (hours[-1], PER_HOUR - 1)
                m.rows.add((final if last else lower, dot(outputs[k], known), upper))


def formulate(work: Work) -> pyo.ConcreteModel:
    prices = work.price_per_step(60)
    hours = range(len(prices))
    shares = sorted(set(RESPONSE))
    m = pyo.ConcreteModel()
    m.rows = pyo.ConstraintList()
    m.setpoint = pyo.Var(hours, bounds=(BREAKS[0], BREAKS[-1]))
    add_dynamics(m, hours)
    m.level = pyo.Var(hours, range(PER_HOUR), bounds=(0, 200))
    m.level[hours[-1], PER_HOUR - 1].setlb(52)
    m.liquefied = pyo.Var(hours, shares, bounds=(0, 4))
    m.surplus = pyo.Var([h for h in hours if prices[h] < 0], shares, domain=pyo.Binary)
    level, costs = 50, []
    for h, price in enumerate(prices):
        before = m.setpoint[h - 1] if h else DEMAND
        made = {share: (1 - share) * before + share * m.setpoint[h] for share in shares}
        for share in shares:
            m.rows.add(m.liquefied[h, share] >= made[share] - DEMAND)
            if price < 0:  # only then does the cost not hold the maximum down
                m.rows.add(m.liquefied[h, share] <= 4 * m.surplus[h, share])
                m.rows.add(m.liquefied[h, share] <= made[share] - DEMAND + 4 * (1 - m.surplus[h, share]))
        for k, share in enumerate(RESPONSE):
            m.rows.add(m.level[h, k] == level + KMOL_PER_STEP * (made[share] - DEMAND))
            level = m.level[h, k]
            costs.append(price / PER_HOUR * (0.02 * made[share] + 0.002 * m.liquefied[h, share]))
    m.cost = pyo.Objective(expr=pyo.quicksum(costs))
    return m


def decisions(m: pyo.ConcreteModel, schedule: Schedule) -> Iterator[tuple[Any, float]]:
    return ((m.setpoint[h], float(value)) for h, value in enumerate(schedule["setpoint"]))
