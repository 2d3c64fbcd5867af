"""Works through the runs that have no result yet, within a budget of time."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby

from harness import wording
from harness.cases import Case
from harness.disputes import disputes
from harness.runner import GRACE, Runner


@dataclass(frozen=True)
class Job:
    case: Case
    solver: str  # or a step that follows the solvers: rematch, audit

    @property
    def stage(self) -> str:
        return "peers" if self.solver in self.case.peers else self.solver

    @property
    def has_limit(self) -> bool:
        return self.stage in ("sched", "peers")


def jobs_of(cases: list[Case]) -> list[Job]:
    """In each suite our runs come first: the peers' limits, the rematches and the audits follow from them."""
    jobs = []
    for _, group in groupby(cases, lambda case: case.suite):
        suite = list(group)
        jobs += [Job(case, "sched") for case in suite]
        jobs += [Job(case, peer) for case in suite for peer in case.peers]
        jobs += [Job(case, "rematch") for case in suite if case.peers]
        jobs += [Job(case, "audit") for case in suite if case.prices and not case.alone]
    return jobs


def worst_minutes(jobs: list[Job], runner: Runner, parallel: int) -> float:
    """The time if every solver ran to its limit."""
    timed = [job for job in jobs if job.has_limit]
    return sum(runner.limit(job.case, job.solver) / (1 if job.case.alone else parallel) for job in timed) / 60


def run_all(jobs: list[Job], runner: Runner, parallel: int, minutes: float) -> None:
    started = time.monotonic()

    def work(job: Job) -> None:
        case, solver, results = job.case, job.solver, runner.results
        ours = results.get(case.name, "sched")
        if solver == "audit" and (ours is None or ours.objective is None):
            return
        needed = GRACE + (runner.limit(case, solver) if job.has_limit else 0)
        if time.monotonic() - started + needed > 60 * minutes:
            print(f"{case.name} {solver}: left for a later run, since its limit passes the budget", flush=True)
            return
        before = disputes(case, results)
        for run in runner.rematch(case) if solver == "rematch" else [runner.run(case, solver)]:
            results.put(run)
            elapsed = (time.monotonic() - started) / 60
            print(f"{elapsed:4.1f} min  {case.name:26} {run.solver:7} {wording.progress(run)}", flush=True)
        for dispute in disputes(case, results):
            if dispute not in before:
                print(f"!!! CONTRADICTION {dispute}", flush=True)

    # A stage reads the results of the one before it, and so waits for it.
    for (alone, _), stage in groupby(jobs, lambda job: (job.case.alone, job.stage)):
        with ThreadPoolExecutor(1 if alone else parallel) as pool:
            list(pool.map(work, stage))
