"""SCIP, in full space: each intermediate is a variable with its tightest bounds."""

import math
from collections.abc import Iterable

import pyscipopt

from peers.algebra import Algebra, Expression, Problem
from peers.work import Answer, Work


def finite(bound: float) -> float | None:
    return bound if abs(bound) < 1e19 else None


class FullSpace(Algebra):
    def __init__(self, model: pyscipopt.Model) -> None:
        super().__init__()
        self.model = model

    def call(self, function: str, argument: Expression) -> Expression:
        if isinstance(argument, float) or function == "abs":
            return super().call(function, argument)
        return getattr(pyscipopt, function)(argument)

    def neuron(self, value: Expression, lower: float, upper: float) -> Expression:
        """SCIP has no tanh, and relaxes its exponential form poorly, so lines of the envelope are added."""
        x = self.define(value, lower, upper)
        y = self.define(1 - 2 / (pyscipopt.exp(2 * x) + 1), math.tanh(lower), math.tanh(upper))
        secant = (math.tanh(upper) - math.tanh(lower)) / (upper - lower)
        for slope in (secant / 2, secant, (1 + secant) / 2):
            turn = math.atanh(math.sqrt(1 - slope))
            offsets = [math.tanh(at) - slope * at for at in (lower, upper, turn, -turn) if lower <= at <= upper]
            self.require(y - slope * x, min(offsets), max(offsets))
        return y

    def total(self, terms: Iterable[Expression]) -> Expression:
        return pyscipopt.quicksum(terms)

    def define(self, value: Expression, lower: float = -math.inf, upper: float = math.inf) -> Expression:
        variable = self.model.addVar(lb=finite(lower), ub=finite(upper))
        self.model.addCons(value - variable == 0)
        return variable

    def state(self, value: Expression, lower: float, upper: float) -> Expression:
        return self.define(value, lower, upper)

    def require(self, value: Expression, lower: float, upper: float) -> None:
        if lower == upper:
            self.model.addCons(value == lower)
            return
        if math.isfinite(lower):
            self.model.addCons(value >= lower)
        if math.isfinite(upper):
            self.model.addCons(value <= upper)


def solve(problem: Problem, work: Work) -> Answer:
    model = pyscipopt.Model()
    point = [
        model.addVar(lb=finite(variable.lower), ub=finite(variable.upper), vtype="I" if variable.integer else "C")
        for variable in problem.variables
    ]
    objective = problem.build(point, FullSpace(model))
    if not (isinstance(objective, pyscipopt.Expr) and objective.degree() <= 1):
        epigraph = model.addVar(lb=None)
        model.addCons(objective - epigraph >= 0 if problem.maximize else objective - epigraph <= 0)
        objective = epigraph
    model.setObjective(objective, "maximize" if problem.maximize else "minimize")
    # SCIP divides by the smaller of objective and bound, the others by the objective.
    model.setParams({"limits/gap": work.gap / (1 - work.gap), "limits/absgap": 1e-6, "limits/time": work.limit})
    model.optimize()
    status = model.getStatus()
    if status == "infeasible":
        return Answer("infeasible")
    return Answer(
        "proven" if status in ("optimal", "gaplimit") else "limit",
        finite(model.getPrimalbound()),
        finite(model.getDualbound()),
    )
