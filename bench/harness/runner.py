"""Runs one solver on one case."""

import json
import sys
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from harness import BENCH, logs
from harness.cases import Case
from harness.process import Process, measure
from harness.results import Results, Run
from peers.work import Work

GRACE = 5  # seconds past its limit at which a process is killed
SHORT, REPEATS = 3, 3  # a run shorter than this many seconds is the median of this many
ROUNDS = 5  # of a rematch
LEAST_LIMIT = 60
SOLVING = ("solve", "roll")


@dataclass(frozen=True)
class Runner:
    launcher: Path
    classpath: str
    data: Path
    results: Results
    version: str
    cap: float | None
    repeat: bool

    def path(self, template: str) -> str:
        return template.format(data=self.data, inputs=self.results.folder / "inputs")

    def limit(self, case: Case, solver: str) -> float:
        limit, ours = case.limit, self.results.get(case.name, "sched")
        if solver != "sched" and case.lead and ours and ours.finished:
            limit = min(limit, max(LEAST_LIMIT, round(case.lead * ours.seconds)))
        return min(limit, self.cap or limit)

    def run(self, case: Case, solver: str) -> Run:
        runs = [self.once(case, solver)]
        if self.repeat and runs[0].seconds < SHORT and solver != "audit" and case.suite != "minlplib":
            runs += [self.once(case, solver) for _ in range(REPEATS - 1)]
        return self.median(case, runs)

    def rematch(self, case: Case) -> list[Run]:
        """Times our short run again in turns with the peers' short ones, since a machine's speed drifts."""
        saved = [self.results.get(case.name, solver) for solver in ("sched", *case.peers)]
        short = [run for run in saved if run and run.finished and run.seconds < SHORT]
        if not self.repeat or saved[0] not in short or len(short) < 2 or all(run.paired for run in short):
            return []
        rounds = [[self.once(case, run.solver) for run in short] for _ in range(ROUNDS)]
        return [replace(self.median(case, list(runs)), paired=True) for runs in zip(*rounds, strict=True)]

    def median(self, case: Case, runs: list[Run]) -> Run:
        """The middle run by time. If it is ours, its schedule is saved for the audit."""
        run = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
        if run.solver == "sched" and case.command in SOLVING and run.status != "failed":
            self.results.file(case.name, "schedule").write_text(run.text)
            return replace(run, text="")
        return run

    def once(self, case: Case, solver: str) -> Run:
        limit = self.limit(case, solver)
        command = self.ours(case, limit) if solver == "sched" else self.theirs(case, solver, limit)
        process = measure(command, limit + GRACE)
        log = " ".join(command) + "\n" + process.errors + process.output[-100_000:]
        self.results.file(case.name, f"{solver}.log").write_text(log)
        run = Run(case.name, solver, "failed", process.seconds, process.cpu, process.megabytes, limit)
        if solver == "sched":
            run = replace(run, version=self.version)
        elif history := logs.history(solver, process.lines, case.maximize):
            run = replace(run, history=history, objective=history[-1][1], bound=history[-1][2])
        if process.overran:
            return replace(run, status="limit")
        if process.exit and not (solver == "sched" and case.command in SOLVING and process.exit in (3, 4)):
            return replace(run, text=f"exit {process.exit}: {(process.errors or process.output).strip()[-300:]}")
        if solver != "sched":
            return replace(run, **json.loads(process.lines[-1][1]))
        return solved(run, process) if case.command in SOLVING else replace(run, status="done", text=process.output)

    def ours(self, case: Case, limit: float) -> list[str]:
        if case.command == "lsp":
            return [sys.executable, str(BENCH / "lsp_latency.py"), str(self.launcher)]
        if case.command == "memory":
            fixed_heap = ["-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch", "-XX:TieredStopAtLevel=1"]
            return ["java", *fixed_heap, "-cp", self.classpath, str(BENCH / "NativeMemory.java")]
        if case.command == "jmh":
            return [str(BENCH / "jmh/run"), str(self.data / "cases")]
        command = [str(self.launcher), case.command, self.path(case.model), *case.arguments]
        if case.prices:
            command += ["--data", f"price={self.path(case.prices)}", "--from", case.start, "--length", case.length]
        if case.command in SOLVING:
            command += ["--json", "--gap", str(case.gap), "--time-limit", f"{limit:g}s"]
            command += ["--threads", str(case.threads)] if case.threads else []
        return command

    def theirs(self, case: Case, solver: str, limit: float) -> list[str]:
        files = self.path(case.source), self.path(case.prices)
        work = Work(case.plant, case.gap, limit, case.threads or 1, *files, case.start, case.length, case.minutes)
        schedule = [str(self.results.file(case.name, "schedule"))] if solver == "audit" else []
        return [sys.executable, "-m", "peers", solver, json.dumps(asdict(work)), *schedule]


def solved(run: Run, process: Process) -> Run:
    """Reads Sched's JSON. The run's text is then the schedule."""
    result = json.loads(process.output)
    status = {0: "proven" if result["status"] == "optimal" else "done", 3: "infeasible", 4: "limit"}[process.exit]
    # Sched's clock starts after the JVM's, so all the time outside the solve is counted before it.
    delay = process.seconds - result["seconds"]
    return replace(
        run,
        status=status,
        objective=result["objective"],
        bound=result["bound"],
        nodes=result["nodes"],
        history=[(point["seconds"] + delay, point["objective"], point["bound"]) for point in result.get("history", [])],
        text=json.dumps({name: signal["values"] for name, signal in result["signals"].items()}),
    )
