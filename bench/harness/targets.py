"""Each target, what was measured for it, and whether it is met."""

import math
import re
import statistics
from collections.abc import Callable
from dataclasses import dataclass

from harness import wording
from harness.cases import GLOBAL_PEERS, MILP_PEERS, Case
from harness.disputes import is_wrong
from harness.results import Results, Run
from harness.wording import figure

SHIFT = 1  # second, of the shifted geometric mean
Verdict = tuple[str, str]  # what was measured, and met, missed or not shown


class NotRun(Exception):
    """A target needs a run that has no result."""


def met(holds: bool) -> str:
    return "met" if holds else "**missed**"


@dataclass(frozen=True)
class Lead:
    """The faster peer's time over ours. It is only a bound where a side reached its limit."""

    ratio: float
    ours_finished: bool
    peer_finished: bool

    def __str__(self) -> str:
        if not self.ours_finished:
            return f"less than {figure(self.ratio)}×" if self.peer_finished else "neither finished"
        return f"{'' if self.peer_finished else 'more than '}{figure(self.ratio)}×"


def lead(case: Case, results: Results) -> Lead | None:
    ours, peers = results.get(case.name, "sched"), [results.get(case.name, peer) for peer in case.peers]
    raced = [run for run in peers if run and (run.finished or run.status == "limit")]
    if ours is None or None in peers or not raced:
        return None
    finished = [run.seconds for run in raced if run.finished]
    theirs = min(finished or [min(run.seconds, run.limit) for run in raced])
    return Lead(theirs / min(ours.seconds, math.inf if ours.finished else ours.limit), ours.finished, bool(finished))


@dataclass(frozen=True)
class Standing:
    run: int
    proven: int
    wrong: int
    failed: int
    mean: float


@dataclass(frozen=True)
class Targets:
    cases: list[Case]
    results: Results

    def run(self, case: str, solver: str = "sched") -> Run:
        if (run := self.results.get(case, solver)) is None:
            raise NotRun
        return run

    def leads(self, chosen: Callable[[Case], bool]) -> list[Lead]:
        leads = [found for case in self.cases if chosen(case) and (found := lead(case, self.results))]
        if not leads:
            raise NotRun
        return sorted(leads, key=lambda found: (found.ours_finished, found.ratio))

    def within(self, seconds: float, *names: str, megabytes: float = math.inf) -> Verdict:
        runs = [self.run(name) for name in names]
        show = wording.time if math.isinf(megabytes) else wording.cost
        holds = all(run.finished and run.seconds <= seconds and run.megabytes <= megabytes for run in runs)
        return "; ".join(map(show, runs)), met(holds)

    def nonlinear(self) -> Verdict:
        leads = self.leads(lambda case: case.lead > 0)
        short = [found for found in leads if not found.ours_finished or found.ratio < 100]
        text = f"reached on {len(leads) - len(short)} of {len(leads)} cases; least {leads[0]}, most {leads[-1]}"
        if short and all(found.ours_finished and not found.peer_finished for found in short):
            return text, "not shown within the peers' limit"
        return text, met(not short)

    def milp(self) -> list[Lead]:
        return self.leads(lambda case: case.peers == MILP_PEERS)

    def never_slower(self) -> Verdict:
        leads = [found for found in self.milp() if found.ours_finished or found.peer_finished]
        slower = [found for found in leads if not found.ours_finished or found.ratio < 1]
        if not leads:
            raise NotRun
        text = f"slower on {len(slower)} of {len(leads)} cases that either finished; least {leads[0]}"
        return text, met(not slower)

    def milp_mean(self) -> Verdict:
        leads = self.milp()
        mean = statistics.geometric_mean(found.ratio for found in leads)
        return f"{figure(mean)}× over {len(leads)} cases, an unfinished run counted at its limit", met(mean >= 3)

    def standing(self, solver: str) -> Standing:
        """Over the instances that all solvers have run. One that is not proven counts at its limit."""
        runs = [
            (case, self.run(case.name, solver))
            for case in self.cases
            if case.suite == "minlplib" and all(self.results.get(case.name, s) for s in ("sched", *GLOBAL_PEERS))
        ]
        if not runs:
            raise NotRun
        right = [run.finished and not is_wrong(case, run) for case, run in runs]
        times = [run.seconds if good else run.limit for (_, run), good in zip(runs, right, strict=True)]
        return Standing(
            len(runs),
            sum(right),
            sum(is_wrong(case, run) for case, run in runs),
            sum(run.status == "failed" for _, run in runs),
            statistics.geometric_mean(time + SHIFT for time in times) - SHIFT,
        )

    def library_proofs(self) -> Verdict:
        ours, theirs = self.standing("sched"), self.standing("maingo")
        text = f"{ours.proven} against {theirs.proven} proven, of {ours.run}; {ours.wrong} wrong"
        return text, met(ours.proven >= theirs.proven and not ours.wrong)

    def library_time(self) -> Verdict:
        ours, theirs = self.standing("sched").mean, self.standing("maingo").mean
        return f"{figure(ours)} s against {figure(theirs)} s", met(ours <= theirs)

    def faster(self, times: float, fast: Run, slow: Run) -> Verdict:
        found = Lead(slow.seconds / fast.seconds, fast.finished, slow.finished)
        holds = fast.finished and slow.status != "failed" and found.ratio >= times
        return f"{found}: {wording.time(fast)} against {wording.time(slow)}", met(holds)

    def growth(self, time: float, memory: float, *pairs: tuple[str, str]) -> Verdict:
        runs = [(self.run(short), self.run(long)) for short, long in pairs]
        if not all(short.finished and long.finished for short, long in runs):
            return "a run did not finish", met(False)
        ratios = [(long.seconds / short.seconds, long.megabytes / short.megabytes) for short, long in runs]
        text = "; ".join(f"{figure(slower)}× the time, {figure(larger)}× the memory" for slower, larger in ratios)
        return text, met(all(slower <= time and larger <= memory for slower, larger in ratios))

    def roll(self) -> Verdict:
        run = self.run("roll")
        cheap = run.objective is not None and run.objective <= 2_605_000
        text = f"{wording.time(run)}, {wording.objective(run.objective)} EUR"
        return text, met(run.finished and run.seconds <= 120 and cheap)

    def latency(self) -> Verdict:
        run = self.run("lsp")
        median = re.search(r"all \d+ edits +([\d.]+) ms", run.text)
        return (f"{median[1]} ms", met(float(median[1]) <= 50)) if median else (wording.time(run), met(False))

    def race(self) -> list[list[str]]:
        sharp = [case.name for case in self.cases if case.name.startswith("sharp_")]
        return rows([
            ("nonlinear plants at 24 steps and more, to 1 %", "100× the faster of MAiNGO and SCIP", self.nonlinear),
            ("the electrolyser's week; air separation at 128 steps; to 0.01 %", "each within 60 s",
             lambda: self.within(60, "electrolyser_168_tight", "asu_128_tight")),
            ("air separation, a year, to 0.5 %", "within 120 s and 2 GB",
             lambda: self.within(120, "asu_year", megabytes=2048)),
            ("networks with sharp bends, one and two weeks, to 0.5 %", "within 40 s", lambda: self.within(40, *sharp)),
            ("MILP plants", "never slower than Pyomo with HiGHS", self.never_slower),
            ("MILP plants", "3× faster in the geometric mean", self.milp_mean),
            ("MINLPLib", "as many proven as MAiNGO, none wrong", self.library_proofs),
            ("MINLPLib", "shifted geometric mean at most MAiNGO's", self.library_time),
            ("compiling a year at 15 min", "10× faster than Pyomo builds it",
             lambda: self.faster(10, self.run("build_year"), self.run("build_year", "pyomo"))),
            ("compiling a year against 37 days", "linear in the horizon",
             lambda: self.growth(366 / 37, 366 / 37, ("build_tenth", "build_year"))),
        ])  # fmt: skip

    def aims(self) -> list[list[str]]:
        wavelets = [case.name for case in self.cases if case.name.startswith("wavelets_")]
        horizons = ("asu_tenth", "asu_year"), ("electrolyser_168_tight", "electrolyser_1680_tight")
        return rows([
            ("liquefier, a week", "3 s, 1 GB", lambda: self.within(3, "first_liquefier", megabytes=1024)),
            ("electrolyser, a day, to 0.2 %", "5 s, 1 GB",
             lambda: self.within(5, "first_electrolyser", megabytes=1024)),
            ("`sched check`", "1 s, 1 GB", lambda: self.within(1, "check", megabytes=1024)),
            ("two threads against one", "1.7×",
             lambda: self.faster(1.7, self.run("two_threads"), self.run("one_thread"))),
            ("ten times the horizon: air separation; electrolyser", "20× the time, 12× the memory",
             lambda: self.growth(20, 12, *horizons)),
            ("air separation with dynamics, to 0.01 %", "10 s", lambda: self.within(10, "asu_dynamics")),
            ("its month, to 0.1 %", "60 s", lambda: self.within(60, "asu_dynamics_month")),
            ("reactor, one product, to 1 %", "10 s", lambda: self.within(10, "reactor")),
            ("reactor, three products, to 1 %", "120 s", lambda: self.within(120, "reactor_products")),
            ("liquefier, a year, to 0.5 %", "60 s, 2 GB", lambda: self.within(60, "liquefier_year", megabytes=2048)),
            ("reading ten years of quarter-hours", "2 s", lambda: self.within(2, "read")),
            ("liquefier, rolled over 2024", "120 s, at most 2,605,000 EUR", self.roll),
            ("four wavelet refinements", "each 60 s", lambda: self.within(60, *wavelets)),
            ("diagnostics after a keystroke, 1,000 lines", "50 ms", self.latency),
        ])  # fmt: skip


def rows(targets: list[tuple[str, str, Callable[[], Verdict]]]) -> list[list[str]]:
    def judged(measure: Callable[[], Verdict]) -> Verdict:
        try:
            return measure()
        except NotRun:
            return "", "not run"

    return [[work, target, *judged(measure)] for work, target, measure in targets]
