"""Runs one peer: python -m peers SOLVER WORK_AS_JSON [FILE]. The last line printed is the answer.

The solver `audit` evaluates the peers' model on the schedule in FILE. Imports are late, so that
no peer's time holds another's start-up.
"""

import gc
import json
import os
import resource
import sys
from dataclasses import asdict
from pathlib import Path

from peers.algebra import Problem
from peers.work import MEMORY_GB, Answer, Work

NONLINEAR = ("electrolyser", "asu_ann", "minlplib")


def problem(work: Work) -> Problem:
    if work.plant == "electrolyser":
        from peers.electrolyser import formulate
    elif work.plant == "asu_ann":
        from peers.asu_ann import formulate
    else:
        from peers.minlplib import formulate
    return formulate(work)


def answer(solver: str, work: Work, file: str = "") -> Answer:
    if solver == "maingo":
        from peers import maingo

        return maingo.solve(problem(work), work)
    if solver == "scip":
        from peers import scip

        return scip.solve(problem(work), work)
    schedule = json.loads(Path(file).read_text()) if solver == "audit" else None
    if schedule is not None and work.plant in NONLINEAR:
        return problem(work).evaluate(schedule)
    from peers import highs

    return highs.build(work, file) if solver == "pyomo" else highs.solve(work, schedule)


if __name__ == "__main__":
    if sys.platform == "linux":  # or one peer's hunger would end the run beside it
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_GB << 30, MEMORY_GB << 30))
    gc.disable()  # it would slow the building of a large model
    result = answer(sys.argv[1], Work(**json.loads(sys.argv[2])), *sys.argv[3:])
    print("\n" + json.dumps(asdict(result)), flush=True)
    os._exit(0)  # nor should freeing the model count
