#!/usr/bin/env python3
"""Counts the coefficients that each rule needs, and prints the tables of docs/wavelets.md."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARES = (0.90, 0.95, 0.98, 0.99)
AIR_SEPARATION = {
    "multipliers, sorted": "order by price; insert multipliers",
    "look-ahead, sorted": "order by price; insert lookahead",
    "multipliers, in time order": "insert multipliers",
}

Round = dict[str, float]


def refine(launcher: Path, plant: Path, block: str, *options: str) -> tuple[list[Round], float]:
    """The rounds of one refinement, and the baseline's cost."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "refined.sched")
        model.write_text(f'use "{plant}"\n{block}\n')
        command = [str(launcher), "solve", str(model), "--json", "--threads", "1", *options]
        result = json.loads(subprocess.run(command, capture_output=True, text=True, check=False).stdout)
    return result["refinement"], result["baseline"]["objective"]


def needed(rounds: list[Round], share: float) -> str:
    counts = [each["coefficients"] for each in rounds if (each["share"] or 0) >= share]
    return str(min(counts)) if counts else f"> {rounds[-1]['coefficients']}"


def air_separation(launcher: Path, cases: Path, limit: str) -> None:
    print("| rule | 128 steps | 256 steps | 512 steps |\n|---|---|---|---|")
    for label, lines in AIR_SEPARATION.items():
        block = f"wavelets lin, lox {{ {lines}; start 4; drop 1e-4; limit 200 }}"
        cells = []
        for steps in (128, 256, 512):
            options = ("--length", f"{steps}h", "--gap", "2e-4", "--time-limit", limit)
            rounds, _ = refine(launcher, cases / "asu_ann.sched", block, *options)
            cells.append(" / ".join(needed(rounds, share) for share in SHARES))
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


def electrolyser(launcher: Path, cases: Path) -> None:
    counts = range(3, 13)
    print(f"\n| rule | {' | '.join(map(str, counts))} |\n|---|{'---|' * len(counts)}")
    for rule in ("multipliers", "boundary", "lookahead"):
        block = f"wavelets feed {{ insert {rule}; batch 8 h; start 3; add 1; drop 5e-3; limit 12 }}"
        rounds, baseline = refine(launcher, cases / "electrolyser.sched", block)
        savings = [f"{100 * (1 - each['objective'] / baseline):.1f}" for each in rounds]
        print(f"| {rule} | {' | '.join(savings)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--launcher", type=Path, default=ROOT / "sched")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="the outside data")
    parser.add_argument("--limit", default="10min", help="the time limit of each refinement")
    options = parser.parse_args()
    cases = options.shared.resolve() / "cases"
    if not cases.is_dir():
        parser.exit(0, f"skipped: {cases} is absent\n")
    air_separation(options.launcher, cases, options.limit)
    electrolyser(options.launcher, cases)


if __name__ == "__main__":
    main()
