"""Races Sched against MAiNGO, SCIP and Pyomo with HiGHS. A run resumes from its saved results."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from harness import BENCH, ROOT, campaign, machine
from harness.cases import SUITES, Case, plan
from harness.disputes import disputes
from harness.results import Results
from harness.runner import Runner

SIDES = {"ours": ("sched", "rematch", "audit"), "peers": ("peers", "rematch")}


def parser() -> argparse.ArgumentParser:
    flags = argparse.ArgumentParser("bench/run", description=__doc__)
    add = flags.add_argument
    add("names", nargs="*", metavar="SUITE or CASE", help=f"default: all of {', '.join(SUITES)}")
    add("--list", action="store_true", help="show the cases and the worst-case duration, and run nothing")
    add("--limit", type=float, metavar="SECONDS", help="cap every limit; short runs are then not repeated")
    add("--jobs", type=int, default=1, help="single-threaded runs at a time (default 1)")
    add("--budget", type=float, default=35, metavar="MINUTES", help="start no run that could end later (default 35)")
    add("--only", choices=SIDES, help="run one side; short runs are still timed in turns with the other")
    add("--redo", action="store_true", help="measure again what is already saved")
    add("--render", action="store_true", help="write the page from the saved results, and run nothing")
    add("--launcher", type=Path, default=ROOT / "sched")
    add("--classpath", default=f"{ROOT}/target/launcher/lib/*", help="Sched's jars, for the Java programs here")
    add("--data", type=Path, default=ROOT.parent / "shared", help="holds cases/, prices/ and minlplib/")
    add("--results", type=Path, default=BENCH / "results")
    add("--page", type=Path, default=ROOT / "docs/benchmarks.md")
    return flags


def available(cases: list[Case], runner: Runner) -> list[Case]:
    """Makes the derived inputs, and leaves out the cases whose data is absent."""
    inputs = runner.results.folder / "inputs"
    if any(not Path(runner.path(file)).exists() for case in cases for file in case.files if "{inputs}" in file):
        subprocess.run([sys.executable, "-m", "harness.inputs", runner.data, inputs], check=True)
    absent = [case for case in cases if not all(Path(runner.path(file)).exists() for file in case.files)]
    if absent:
        print(f"skipped, since {runner.data} lacks their data: {', '.join(case.name for case in absent)}")
    return [case for case in cases if case not in absent]


def measure(cases: list[Case], results: Results, options: argparse.Namespace) -> None:
    launcher, data = options.launcher.absolute(), options.data.resolve()
    runner = Runner(launcher, options.classpath, data, results, machine.commit(), options.limit, not options.limit)
    jobs = campaign.jobs_of(cases if options.list else available(cases, runner))
    if options.only:
        jobs = [job for job in jobs if job.stage in SIDES[options.only]]
    jobs = [job for job in jobs if options.redo or results.get(job.case.name, job.solver) is None]
    worst = campaign.worst_minutes(jobs, runner, options.jobs)
    print(f"{len(jobs)} runs: {worst:.0f} min if all reach their limits, cut off at {options.budget:g} min", flush=True)
    if options.list:
        print("\n".join(f"{case.suite:10} {case.name:26} {case.limit:4.0f} s  {case.title}" for case in cases))
        return
    for job in jobs:
        if job.solver == "sched":
            results.forget(job.case.name, "audit")
    subprocess.run([launcher, "--version"], check=True)  # the launcher builds on first use
    facts = machine.describe() | {"Command": f"`bench/run --jobs {options.jobs}`"}
    (results.folder / "machine.json").write_text(json.dumps(facts))
    campaign.run_all(jobs, runner, options.jobs, options.budget)


def main() -> int:
    flags = parser()
    options = flags.parse_args()
    cases, results = plan(options.data), Results(options.results.resolve())
    if unknown := set(options.names) - set(SUITES) - {case.name for case in cases}:
        flags.error(f"no such suite or case: {', '.join(sorted(unknown))}")
    if not any(case.suite == "minlplib" for case in cases):
        print(f"skipped, since {options.data} lacks it: MINLPLib")
    chosen = [case for case in cases if not options.names or {case.suite, case.name} & set(options.names)]
    if not options.render:
        measure(chosen, results, options)
    if options.list:
        return 0
    # Only a whole run at the full limits replaces the page unasked.
    if options.render or not (options.names or options.limit) and options.data.is_dir():
        from harness import page

        page.render(cases, results, options.page)
        print(f"wrote {options.page}")
    found = [dispute for case in chosen for dispute in disputes(case, results)]
    for dispute in found:
        print(f"!!! CONTRADICTION {dispute}")
    return 1 if found else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("interrupted; the same command resumes")
