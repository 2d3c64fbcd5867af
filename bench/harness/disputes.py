"""Finds answers that cannot all be true."""

from harness.cases import Case
from harness.results import Results, Run

# Solvers meet their rows only to about 1e-6, which moves an optimum by more than that.
PLANT_SLACK, LIBRARY_SLACK, ABSOLUTE_SLACK = 2e-5, 2e-4, 1e-5


def slack(case: Case, value: float) -> float:
    return (PLANT_SLACK if case.optimum is None else LIBRARY_SLACK) * abs(value) + ABSOLUTE_SLACK


def is_wrong(case: Case, run: Run) -> bool:
    """Whether the run contradicts the published optimum."""
    if case.optimum is None:
        return False
    sign, room = -1 if case.maximize else 1, slack(case, case.optimum)
    return (
        run.status == "infeasible"
        or (run.objective is not None and sign * (case.optimum - run.objective) > room)
        or (run.bound is not None and sign * (run.bound - case.optimum) > room)
    )


def disputes(case: Case, results: Results) -> list[str]:
    runs = [run for solver in ("sched", *case.peers) if (run := results.get(case.name, solver))]
    if case.optimum is not None:
        return [
            f"{case.name}: {run.solver} ({run.status}, objective {run.objective}, bound {run.bound})"
            f" contradicts the published optimum {case.optimum}"
            for run in runs
            if is_wrong(case, run)
        ]
    sign, found = -1 if case.maximize else 1, []
    for prover in runs:
        for finder in runs:
            if (value := finder.objective) is None:
                continue
            if prover.status == "infeasible":
                found.append(f"{prover.solver} says infeasible, but {finder.solver} has a schedule")
            elif prover.bound is not None and sign * (prover.bound - value) > slack(case, value):
                found.append(f"{prover.solver}'s bound {prover.bound} cuts off {finder.solver}'s schedule at {value}")
    ours, audit = results.get(case.name, "sched"), results.get(case.name, "audit")
    if ours and audit and ours.objective is not None and audit.status not in ("limit", "failed"):
        value = audit.objective if audit.finished else None
        if value is None or abs(value - ours.objective) > slack(case, value):
            found.append(f"sched's schedule costs {ours.objective}, but {value or audit.status} in the peers' model")
    return [f"{case.name}: {text}" for text in found]
