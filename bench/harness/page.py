"""Fills the benchmark page from the results."""

import json
from pathlib import Path
from string import Template

from harness import jmh, plot, runner, wording
from harness.cases import GLOBAL_PEERS, MILP_PEERS, Case
from harness.disputes import disputes
from harness.results import Results
from harness.targets import SHIFT, NotRun, Targets, lead
from harness.wording import NAMES, table
from peers.work import MEMORY_GB

PROGRAMS = ("lsp", "memory")


def reading_order(case: Case) -> tuple[str, bool, int]:
    hours = int(case.length.removesuffix("h").removesuffix("days")) * (24 if case.length.endswith("days") else 1)
    return case.plant, "prices" in case.title, hours * 60 // case.minutes


def race(cases: list[Case], results: Results, peers: tuple[str, ...]) -> str:
    def row(case: Case) -> list[str]:
        runs = [results.get(case.name, solver) for solver in ("sched", *peers)]
        objectives = " / ".join(wording.objective(run.objective if run else None) for run in runs)
        costs = map(wording.cost, runs)
        return [case.title, wording.percent(case.gap), *costs, str(lead(case, results) or ""), objectives]

    plants = sorted((c for c in cases if c.peers == peers and c.prices), key=reading_order)
    return table(["case", "gap", "Sched", *(NAMES[peer] for peer in peers), "lead", "objectives"], map(row, plants))


def minlplib(cases: list[Case], results: Results) -> str:
    solvers, library = ("sched", *GLOBAL_PEERS), [case for case in cases if case.suite == "minlplib"]
    try:
        standings = {solver: Targets(cases, results).standing(solver) for solver in solvers}
    except NotRun:
        return "Not run."
    summary = table(
        ["solver", "run", "proven", "wrong", "stopped on an error", f"geometric mean of time, shifted by {SHIFT} s"],
        [
            [NAMES[solver], *map(str, (it.run, it.proven, it.wrong, it.failed)), f"{wording.figure(it.mean)} s"]
            for solver, it in standings.items()
        ],
    )
    each = table(
        ["instance", *(NAMES[solver] for solver in solvers)],
        [[case.name, *(wording.time(results.get(case.name, solver)) for solver in solvers)] for case in library],
    )
    terms = f"{len(library)} instances, to {wording.percent(library[0].gap)} within {library[0].limit:g} s each."
    note = "An instance without a right proof counts at the limit."
    return f"{terms} {note}\n\n{summary}\n\n<details><summary>Each instance</summary>\n\n{each}\n\n</details>"


def alone(cases: list[Case], results: Results) -> str:
    rows = [
        [
            case.title,
            str(case.threads or "all"),
            wording.cost(run),
            *(("", "") if run.objective is None else (wording.objective(run.objective), wording.percent(run.gap))),
            f"{run.nodes:,}" if run.nodes else "",
        ]
        for case in cases
        if case.suite in ("scale", "figures") and case.command not in PROGRAMS
        if (run := results.get(case.name, "sched"))
    ]
    return table(["case", "threads", "time and memory", "objective", "final gap", "nodes"], rows)


def programs(cases: list[Case], results: Results) -> str:
    return "\n\n".join(
        f"{case.title.capitalize()}:\n\n```text\n{run.text.strip() or wording.time(run)}\n```"
        for case in cases
        if case.command in PROGRAMS and (run := results.get(case.name, "sched"))
    )


def agreement(cases: list[Case], results: Results) -> str:
    found = [dispute for case in cases for dispute in disputes(case, results)]
    if found:
        return "**These answers contradict each other:**\n\n" + "\n".join(f"- {dispute}" for dispute in found)
    audits = sum(bool(run and run.finished) for run in (results.get(case.name, "audit") for case in cases))
    return f"No bound contradicts a schedule. The peers' models confirm the cost of {audits} schedules of ours."


def machine(cases: list[Case], results: Results) -> str:
    file = results.folder / "machine.json"
    facts = json.loads(file.read_text()) if file.is_file() else {}
    commits = sorted({run.version for case in cases if (run := results.get(case.name, "sched"))})
    return "\n".join(f"- {name}: {text}" for name, text in (facts | {"Sched": ", ".join(commits)}).items())


def render(cases: list[Case], results: Results, page: Path) -> None:
    targets, picture = Targets(cases, results), page.with_suffix(".svg")
    plot.draw(cases, results, picture)
    text = Template(Path(__file__).with_name("page.md").read_text()).substitute(
        race=table(["against the peers, and at scale", "target", "measured", ""], targets.race()),
        aims=table(["further work", "aim", "measured", ""], targets.aims()),
        disputes=agreement(cases, results),
        plot=picture.name,
        nonlinear=race(cases, results, GLOBAL_PEERS),
        milp=race(cases, results, MILP_PEERS),
        minlplib=minlplib(cases, results),
        alone=alone(cases, results),
        programs=programs(cases, results),
        jmh=jmh.section(results.get("jmh", "sched")),
        machine=machine(cases, results),
        short=runner.SHORT,
        rounds=runner.ROUNDS,
        repeats=runner.REPEATS,
        lead=max(case.lead for case in cases),
        least=runner.LEAST_LIMIT,
        grace=runner.GRACE,
        memory=MEMORY_GB,
    )
    page.write_text(text)
