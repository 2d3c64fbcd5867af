"""The liquefier: a variable per arrow and step, flow conservation, and stays as sums over entries."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pyomo.environ as pyo

from peers.work import Schedule, Work

DEMAND = [11.3, 13.9, 14.1, 13.2, 11.0, 5.7, 5.8]  # t/d
UP, DOWN = ["up1", "up2", "up3"], ["down1", "down2", "down3"]
ARROWS = [*pairwise(["off", *UP, "on", *DOWN, "off"]), ("on", "standby"), ("standby", "on")]
STAY = dict.fromkeys(["on", "off", "standby"], (3, 8)) | dict.fromkeys(UP + DOWN, (1, 1))  # h
POWER = {"standby": 1.1, "up1": 0.36, "up2": 0.6, "up3": 3.1, "down1": 0.63, "down2": 0.7, "down3": 2.41}


def formulate(work: Work) -> pyo.ConcreteModel:
    per_hour = 60 // work.minutes
    data = [hour for hour in work.hours() for _ in range(per_hour)]
    steps = range(len(data))
    m = pyo.ConcreteModel()
    m.mode = pyo.Var(list(STAY), steps, domain=pyo.Binary)
    m.arrow = pyo.Var(range(len(ARROWS)), steps, domain=pyo.Binary)
    m.production = pyo.Var(steps, bounds=(0, 1))
    m.level = pyo.Var(steps, bounds=(34, 87))
    m.level[steps[-1]].setlb(60)
    m.rows = pyo.ConstraintList()
    for mode, (shortest, longest) in STAY.items():
        into = [index for index, (_, target) in enumerate(ARROWS) if target == mode]
        out_of = [index for index, (source, _) in enumerate(ARROWS) if source == mode]
        # The entries begin with the past, in which the plant was switched on three hours ago.
        entries: list[Any] = [int(mode == "on")] + [0] * (3 * per_hour - 1)
        before = int(mode == "on")
        for t in steps:
            now = m.mode[mode, t]
            entries.append(sum(m.arrow[index, t] for index in into))
            m.rows.add(now == before + entries[-1] - sum(m.arrow[index, t] for index in out_of))
            if shortest == longest:
                m.rows.add(now == sum(entries[-shortest * per_hour :]))
            else:
                m.rows.add(now >= sum(entries[-shortest * per_hour :]))
                m.rows.add(now <= sum(entries[-longest * per_hour :]))
            before = now
    for t, (day, _) in enumerate(data):
        stopping = 0.8 * sum(m.mode[mode, t] for mode in DOWN)
        m.rows.add(m.production[t] >= stopping + 0.8 * m.mode["on", t])
        m.rows.add(m.production[t] <= stopping + m.mode["on", t])
        m.rows.add(m.level[t] == (m.level[t - 1] if t else 60) + (m.production[t] - DEMAND[day % 7] / 24) / per_hour)
    m.cost = pyo.Objective(
        expr=pyo.quicksum(
            price / per_hour * (11.25 * m.production[t] + sum(mw * m.mode[mode, t] for mode, mw in POWER.items()))
            for t, (_, price) in enumerate(data)
        )
    )
    return m


def decisions(m: pyo.ConcreteModel, schedule: Schedule) -> Iterator[tuple[Any, float]]:
    for t, (active, made) in enumerate(zip(schedule["plant"], schedule["production"], strict=True)):
        yield m.production[t], float(made)
        yield from ((m.mode[mode, t], float(mode == active)) for mode in STAY)
