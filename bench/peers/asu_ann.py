"""The air separation unit whose power is a network of one tanh layer."""

import json
from collections.abc import Sequence
from pathlib import Path

from peers.algebra import Algebra, Expression, Problem, Variable
from peers.work import Work

NOMINAL, RAMP = 120.0, 15.0
LIN, LOX = Variable(-50, 150, start=NOMINAL), Variable(50, 130, start=NOMINAL)
HALF_TANK = 6 * NOMINAL  # in hours of mol/s


def formulate(work: Work) -> Problem:
    prices = work.price_per_step(60)
    steps = len(prices)
    network = json.loads(Path(work.source).read_text())
    neurons = list(zip(*network["W"], network["B"], network["V"][0], strict=True))

    def power(lin: Expression, lox: Expression, algebra: Algebra) -> Expression:
        terms = []
        for on_lin, on_lox, bias, weight in neurons:
            corners = [on_lin * a + on_lox * b + bias for a in (LIN.lower, LIN.upper) for b in (LOX.lower, LOX.upper)]
            terms.append(weight * algebra.neuron(on_lin * lin + on_lox * lox + bias, min(corners), max(corners)))
        return algebra.total(terms) + network["C"][0]

    def build(rates: Sequence[Expression], algebra: Algebra) -> Expression:
        lin, lox = rates[:steps], rates[steps:]
        for product in (lin, lox):
            stock: Expression = 0.0
            for step, made in enumerate(product):
                room = HALF_TANK if step < steps - 1 else 0.0
                stock = algebra.state(stock + made - NOMINAL, -room, room)
                if step:
                    algebra.require(made - product[step - 1], -RAMP, RAMP)
        return algebra.total(price * power(a, b, algebra) for price, a, b in zip(prices, lin, lox, strict=True))

    return Problem(
        [LIN] * steps + [LOX] * steps, build, lambda schedule: [float(x) for x in schedule["lin"] + schedule["lox"]]
    )
