"""MAiNGO, in reduced space: it branches on the decisions alone, and relaxes tanh by its envelopes."""

import math
from collections.abc import Sequence

import maingopy

from peers.algebra import Algebra, Expression, Problem, Variable
from peers.work import Answer, Work

BOX = 1e6  # MAiNGO needs finite bounds
MARGIN = 1e-4  # local solvers step slightly outside the box, where a stated range must still hold
TINY = 1e-9  # MAiNGO stops on a range that touches a pole
MANY_VARIABLES = 100  # beyond this, two LPs a variable cost more than the whole limit


class ReducedSpace(Algebra):
    def __init__(self) -> None:
        super().__init__()
        self.inequalities: list[Expression] = []
        self.equalities: list[Expression] = []

    def call(self, function: str, argument: Expression) -> Expression:
        if isinstance(argument, float):
            return super().call(function, argument)
        if function == "log":
            argument = self.positive(argument)
        return getattr(maingopy, "fabs" if function == "abs" else function)(argument)

    def power(self, base: Expression, exponent: float) -> Expression:
        if isinstance(base, float):
            return base**exponent
        if exponent == int(exponent):
            return maingopy.pow(base, int(exponent))
        return maingopy.pow(self.positive(base), exponent)

    def positive(self, value: Expression) -> Expression:
        return value if isinstance(value, float) else maingopy.max(value, TINY)

    def define(self, value: Expression, lower: float = -math.inf, upper: float = math.inf) -> Expression:
        return maingopy.bounding_func(value, lower - MARGIN, upper + MARGIN) if math.isfinite(lower) else value

    def require(self, value: Expression, lower: float, upper: float) -> None:
        if lower == upper:
            self.equalities.append(value - lower)
            return
        if math.isfinite(lower):
            self.inequalities.append(lower - value)
        if math.isfinite(upper):
            self.inequalities.append(value - upper)


def declare(variable: Variable) -> maingopy.OptimizationVariable:
    lower = variable.lower if math.isfinite(variable.lower) else -BOX
    upper = variable.upper if math.isfinite(variable.upper) else BOX
    whole = maingopy.VT_BINARY if (lower, upper) == (0, 1) else maingopy.VT_INTEGER
    kind = whole if variable.integer else maingopy.VT_CONTINUOUS
    return maingopy.OptimizationVariable(maingopy.Bounds(lower, upper), kind)


class Model(maingopy.MAiNGOmodel):
    def __init__(self, problem: Problem) -> None:
        maingopy.MAiNGOmodel.__init__(self)
        self.problem = problem

    def get_variables(self) -> list[maingopy.OptimizationVariable]:
        return [declare(variable) for variable in self.problem.variables]

    def get_initial_point(self) -> list[float]:
        return [variable.start for variable in self.problem.variables if variable.start is not None]

    def evaluate(self, point: Sequence[Expression]) -> maingopy.EvaluationContainer:
        algebra, result = ReducedSpace(), maingopy.EvaluationContainer()
        objective = self.problem.build(list(point), algebra)
        if isinstance(objective, float):
            objective = maingopy.FFVar(objective)
        result.objective = -objective if self.problem.maximize else objective
        result.ineq = algebra.inequalities
        result.eq = algebra.equalities
        return result


def solve(problem: Problem, work: Work) -> Answer:
    model = Model(problem)
    solver = maingopy.MAiNGO(model)
    options = {
        "epsilonR": work.gap,
        "epsilonA": 1e-6,
        "maxwTime": math.ceil(work.limit),
        "BAB_printFreq": 1 if len(problem.variables) > MANY_VARIABLES else 100,
        "loggingDestination": maingopy.LOGGING_OUTSTREAM,
        "writeResultFile": False,
    }
    if len(problem.variables) > MANY_VARIABLES:
        options |= {"PRE_obbtMaxRounds": 0, "BAB_alwaysSolveObbt": False, "PRE_maxLocalSearches": 1}
    for name, value in options.items():
        if not solver.set_option(name, value):
            raise ValueError(f"MAiNGO refuses the option {name}")
    status = solver.solve()
    if status == maingopy.INFEASIBLE:
        return Answer("infeasible")
    sign = -1 if problem.maximize else 1
    found = status in (maingopy.GLOBALLY_OPTIMAL, maingopy.FEASIBLE_POINT)
    return Answer(
        "proven" if status == maingopy.GLOBALLY_OPTIMAL else "limit",
        sign * solver.get_objective_value() if found else None,
        sign * solver.get_final_LBD(),
    )
