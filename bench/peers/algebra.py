"""A nonlinear problem, stated once over the expressions of any solver."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from peers.work import Answer, Schedule

Expression = Any


class Algebra:
    """Plain numbers. Each solver overrides this with its own expressions."""

    def __init__(self) -> None:
        self.violation = 0.0

    def call(self, function: str, argument: Expression) -> Expression:
        return abs(argument) if function == "abs" else getattr(math, function)(argument)

    def power(self, base: Expression, exponent: float) -> Expression:
        return base**exponent

    def neuron(self, value: Expression, lower: float, upper: float) -> Expression:
        """The tanh of a value of known range."""
        return self.call("tanh", value)

    def positive(self, value: Expression) -> Expression:
        """Marks a value that is positive at every feasible point."""
        return value

    def total(self, terms: Iterable[Expression]) -> Expression:
        return sum(terms)

    def define(self, value: Expression, lower: float = -math.inf, upper: float = math.inf) -> Expression:
        """An intermediate of known range: a variable in full space, an expression in reduced space."""
        return value

    def state(self, value: Expression, lower: float, upper: float) -> Expression:
        """An intermediate that must stay within its limits."""
        self.require(value, lower, upper)
        return value

    def require(self, value: Expression, lower: float, upper: float) -> None:
        self.violation = max(self.violation, lower - value, value - upper)


@dataclass(frozen=True)
class Variable:
    lower: float
    upper: float
    integer: bool = False
    start: float | None = None


@dataclass(frozen=True)
class Problem:
    variables: list[Variable]
    build: Callable[[Sequence[Expression], Algebra], Expression]  # states the rows, returns the objective
    point: Callable[[Schedule], list[float]] | None = None
    maximize: bool = False

    def evaluate(self, schedule: Schedule) -> Answer:
        assert self.point is not None
        numbers, point = Algebra(), self.point(schedule)
        for variable, value in zip(self.variables, point, strict=True):
            numbers.require(value, variable.lower, variable.upper)
        objective = float(self.build(point, numbers))
        return Answer("done" if numbers.violation <= 1e-4 else "infeasible", objective)
