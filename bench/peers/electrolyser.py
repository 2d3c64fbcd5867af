"""The electrolyser, with its states eliminated and its cost condensed to a few squares."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial import Polynomial

from peers.algebra import Algebra, Expression, Problem, Variable
from peers.work import Work

A = np.array(
    [[2.0951, -1.1263, -0.01923, 0.10064], [1.6642, -0.6744, -0.0161, 0.0605], [0.25, 0, 0, 0], [0, 0.03125, 0, 0]]
)
B = np.array([0.6660, 0.25, 0, 0])
C = np.array([-0.0738, 0.0763, -0.0644, 0.2419])
MIDDLE, RADIUS = (4.572 + 1.830) / 2, (4.572 - 1.830) / 2
# On [-1, 1] the monomials cancel far less, so their relaxations are much tighter.
DRIVE = Polynomial([1.0399, -11.5370, 8.3186, -2.1060, 0.1837])(Polynomial([MIDDLE, RADIUS]))
SQUARE, LINEAR, CONSTANT = 4.9567, 45.1037, 129.5721
TARGET = (4600 / 1440 - MIDDLE) / RADIUS
SAMPLE_MINUTES = 3
CENTS_PER_WATT_SAMPLE = 100 * 1e-6 * SAMPLE_MINUTES / 60


def response(samples: int, hold: int) -> np.ndarray:
    """The linear block's output at each sample, for a unit input in each interval."""
    inputs = np.repeat(np.eye(samples // hold), hold, axis=0)
    states, outputs = np.zeros((4, samples // hold)), []
    for row in inputs:
        outputs.append(C @ states + row)
        states = A @ states + np.outer(B, row)
    return np.array(outputs)


def formulate(work: Work) -> Problem:
    weights = CENTS_PER_WATT_SAMPLE * np.array(work.price_per_step(SAMPLE_MINUTES))
    gain = response(len(weights), work.minutes // SAMPLE_MINUTES)
    count = gain.shape[1]
    # draw(z) = SQUARE (z + shift)^2 + rest. QR leaves one square an interval, for each sign of the price.
    shift = LINEAR / (2 * SQUARE)
    rest = float((CONSTANT - SQUARE * shift**2) * weights.sum())
    rows = np.sqrt(SQUARE * np.abs(weights))[:, None] * np.c_[gain, np.full(len(gain), shift)]
    squares = [
        (sign, row.tolist())
        for sign in (1, -1)
        if (sign * weights > 0).any()
        for row in np.linalg.qr(rows[sign * weights > 0], mode="r")
    ]
    turns = [root.real for root in DRIVE.deriv().roots().tolist() if abs(root.imag) < 1e-9 and abs(root) < 1]
    extremes = DRIVE(np.array([-1, 1, *turns])).tolist()
    constant, *factors = DRIVE.coef.tolist()

    def build(feed: Sequence[Expression], algebra: Algebra) -> Expression:
        algebra.require(algebra.total(feed) / count, TARGET, math.inf)
        drive = [
            algebra.define(
                constant + algebra.total(f * algebra.power(u, n) for n, f in enumerate(factors, 1)),
                min(extremes),
                max(extremes),
            )
            for u in feed
        ]
        terms = []
        for sign, (*row, offset) in squares:
            parts = [f * w for f, w in zip(row, drive, strict=True) if abs(f) > 1e-9]
            base = algebra.define(algebra.total(parts) + offset) if parts else offset
            terms.append(sign * algebra.power(base, 2))
        return algebra.total(terms) + rest

    return Problem(
        [Variable(-1, 1, start=TARGET)] * count,
        build,
        lambda schedule: [(float(feed) - MIDDLE) / RADIUS for feed in schedule["feed"]],
    )
