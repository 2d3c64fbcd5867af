"""Pyomo with HiGHS."""

import os

import pyomo.environ as pyo
from pyomo.contrib.appsi.base import TerminationCondition
from pyomo.contrib.appsi.solvers import Highs

from peers import asu_dynamics, liquefier, reactor
from peers.work import Answer, Schedule, Work

PLANTS = {"liquefier": liquefier, "asu_dynamics": asu_dynamics, "reactor": reactor, "reactor_products": reactor}
STATUS = {
    TerminationCondition.optimal: "proven",
    TerminationCondition.maxTimeLimit: "limit",
    TerminationCondition.infeasible: "infeasible",
}


def build(work: Work, file: str) -> Answer:
    """Builds the model without solving it, and writes it out if a file is named."""
    model = PLANTS[work.plant].formulate(work)
    if file:
        model.write(file)
    return Answer("done")


def solve(work: Work, schedule: Schedule | None) -> Answer:
    """Solves the model, with its decisions held at a schedule if one is given."""
    plant = PLANTS[work.plant]
    model: pyo.ConcreteModel = plant.formulate(work)
    if schedule is not None:
        for variable, value in plant.decisions(model, schedule):
            slack = 0 if variable.is_binary() else 1e-6
            variable.bounds = (max(variable.lb, value - slack), min(variable.ub, value + slack))
    solver = Highs()
    solver.config.logfile = f"/dev/fd/{os.dup(1)}"  # Pyomo holds the console's log back until the end
    solver.config.load_solution = False
    solver.config.time_limit = work.limit
    solver.config.mip_gap = work.gap if schedule is None else 1e-6
    solver.highs_options = {"threads": work.threads}
    result = solver.solve(model)
    return Answer(STATUS[result.termination_condition], result.best_feasible_objective, result.best_objective_bound)
