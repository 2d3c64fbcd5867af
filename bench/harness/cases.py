"""The plan: every case, the most telling first. Paths hold {data} and {inputs} for the two folders."""

import csv
from dataclasses import dataclass, replace
from pathlib import Path

SUITES = ("nonlinear", "milp", "scale", "minlplib", "figures", "jmh", "periods")
GLOBAL_PEERS, MILP_PEERS = ("maingo", "scip"), ("highs",)
SHARP_NETWORKS = ("ridges", "valley")


@dataclass(frozen=True)
class Case:
    name: str
    suite: str
    title: str
    model: str = ""
    limit: float = 60
    gap: float = 1e-4
    peers: tuple[str, ...] = ()
    plant: str = ""  # the peers' model
    source: str = ""
    prices: str = ""
    start: str = ""
    length: str = ""
    minutes: int = 60
    command: str = "solve"  # of Sched; or lsp, memory, jmh for the programs in bench/
    arguments: tuple[str, ...] = ()
    threads: int = 1  # 0 leaves Sched its default
    lead: int = 0  # a peer stops at this multiple of our time, since that settles the target
    optimum: float | None = None
    maximize: bool = False

    @property
    def alone(self) -> bool:
        """Whether it needs the whole machine."""
        return self.suite in ("figures", "jmh")

    @property
    def files(self) -> list[str]:
        return [file for file in (self.model, self.source, self.prices) if file]


def plant(name: str, prices: str, start: str, length: str, gap: float, peers: tuple[str, ...]) -> Case:
    model, prices = f"{{data}}/cases/{name}.sched", f"{{data}}/prices/{prices}.csv"
    return Case(name, "", "", model, gap=gap, peers=peers, plant=name, prices=prices, start=start, length=length)


CELL = plant("electrolyser", "de_lu_da_2023", "2023-02-07", "1days", 0.01, GLOBAL_PEERS)
CELL_WEEK = replace(CELL, start="2023-02-06", length="7days")
ASU = replace(
    plant("asu_ann", "de_da_2018", "2018-09-24", "128h", 0.01, GLOBAL_PEERS), source="{inputs}/asu_power.json"
)
LIQUEFIER = plant("liquefier", "de_lu_da_2023", "2023-02-06", "7days", 1e-4, MILP_PEERS)
PRICES_2024 = "{data}/prices/de_lu_da_2024.csv"
LIQUEFIER_YEAR = replace(LIQUEFIER, prices=PRICES_2024, start="2024-01-01", length="366days", gap=0.005)
DYNAMICS = plant("asu_dynamics", "caiso_zp26_da_2019-02_2020-04", "2019-10-14", "3days", 1e-4, MILP_PEERS)
REACTOR = plant("reactor", "de_lu_da_2023", "2023-02-07", "1days", 0.01, MILP_PEERS)
PRODUCTS = replace(plant("reactor_products", "de_lu_da_2023", "2023-02-07", "1days", 0.01, MILP_PEERS), maximize=True)


def suite(name: str, rows: list[tuple[str, str, float, Case]]) -> list[Case]:
    return [replace(case, name=key, suite=name, title=title, limit=limit) for key, title, limit, case in rows]


def negative(case: Case, start: str = "2024-05-12") -> Case:
    """The same plant, over a Sunday on which prices fell far below zero."""
    return replace(case, prices=PRICES_2024, start=start)


def spanish(case: Case, start: str) -> Case:
    """The same plant, in a market with a deep solar trough."""
    return replace(case, prices="{data}/prices/es_da_2024.csv", start=start)


def held(hours: int) -> Case:
    return replace(CELL, minutes=60 * hours, arguments=("--set", f"hold={hours}h"))


def nonlinear() -> list[Case]:
    cell, week, asu = (replace(case, lead=105) for case in (CELL, CELL_WEEK, ASU))
    return suite("nonlinear", [
        ("electrolyser_24", "electrolyser, 24 intervals", 150, cell),
        ("asu_128", "air separation, 128 steps", 150, asu),
        ("electrolyser_168", "electrolyser, 168 intervals", 150, week),
        ("asu_24", "air separation, 24 steps", 150, replace(asu, length="24h")),
        ("asu_512", "air separation, 512 steps", 150, replace(asu, length="512h")),
        ("electrolyser_4", "electrolyser, 4 intervals", 20, held(6)),
        ("electrolyser_8", "electrolyser, 8 intervals", 20, held(3)),
    ]) + suite("periods", [
        ("electrolyser_24_negative", "electrolyser, 24 intervals, negative prices", 150, negative(cell)),
        ("asu_24_negative", "air separation, 24 steps, negative prices", 150, negative(replace(asu, length="24h"))),
        ("asu_128_negative", "air separation, 128 steps, negative prices", 150, negative(asu, "2024-05-10")),
        ("electrolyser_24_spain", "electrolyser, 24 intervals, Spanish prices", 150, spanish(cell, "2024-09-17")),
    ])  # fmt: skip


def milp() -> list[Case]:
    month = replace(DYNAMICS, start="2019-08-01", length="30days", gap=0.001)
    return suite("milp", [
        ("reactor_products", "reactor, three products", 120, PRODUCTS),
        ("liquefier_year", "liquefier, a year", 90, LIQUEFIER_YEAR),
        ("asu_dynamics_month", "air separation with dynamics, a month", 60, month),
        ("reactor", "reactor, one product", 60, REACTOR),
        ("asu_dynamics", "air separation with dynamics, 3 days", 60, DYNAMICS),
        ("liquefier_month", "liquefier, a month", 60, replace(LIQUEFIER, length="30days")),
        ("liquefier_week", "liquefier, a week", 20, LIQUEFIER),
        ("liquefier_week_negative", "liquefier, a week, negative prices", 20, negative(LIQUEFIER, "2024-05-06")),
    ]) + suite("periods", [
        ("asu_dynamics_negative", "air separation with dynamics, 3 days, negative prices", 40,
         replace(DYNAMICS, start="2019-04-19")),
        ("reactor_negative", "reactor, one product, negative prices", 40, negative(REACTOR)),
        ("reactor_spain", "reactor, one product, Spanish prices", 40, spanish(REACTOR, "2024-07-09")),
        ("liquefier_week_spain", "liquefier, a week, Spanish prices", 20, spanish(LIQUEFIER, "2024-08-19")),
    ])  # fmt: skip


def scale() -> list[Case]:
    asu = replace(ASU, peers=(), gap=0.005)
    sharp = [
        (f"sharp_{name}_{days}", f"sharp network ({name}), {days} days", 40.0,
         replace(asu, model=f"{{inputs}}/{name}.sched", source=f"{{inputs}}/{name}.json", length=f"{days}days"))
        for name in SHARP_NETWORKS
        for days in (7, 14)
    ]  # fmt: skip
    return suite("scale", [
        ("asu_year", "air separation, a year", 120, replace(asu, start="2018-01-01", length="8760h")),
        ("asu_tenth", "air separation, a tenth of a year", 30, replace(asu, start="2018-01-01", length="876h")),
        ("electrolyser_168_tight", "electrolyser, 168 intervals", 60, replace(CELL_WEEK, peers=(), gap=1e-4)),
        ("electrolyser_1680_tight", "electrolyser, 1680 intervals", 60,
         replace(CELL_WEEK, peers=(), gap=1e-4, length="70days")),
        ("asu_128_tight", "air separation, 128 steps", 60, replace(asu, gap=1e-4)),
        *sharp,
    ])  # fmt: skip


def minlplib(data: Path) -> list[Case]:
    index = data / "minlplib/optima.csv"
    rows = csv.DictReader(index.read_text().splitlines()) if index.is_file() else ()
    return [
        Case(row["name"], "minlplib", row["name"], file, 10, 1e-3, GLOBAL_PEERS, "minlplib", file,
             optimum=float(row["optimum"]), maximize=row["sense"] == "max")
        for row in rows
        for file in [f"{{data}}/minlplib/{row['name']}.sched"]
    ]  # fmt: skip


def figures() -> list[Case]:
    def ours(model: str, command: str = "solve", *arguments: str) -> Case:
        return Case("", "", "", model, command=command, arguments=arguments, threads=0)

    def wavelets(steps: int) -> tuple[str, str, float, Case]:
        arguments = ("--length", f"{steps}h", "--set", "coefficients=64")
        case = ours("{data}/cases/asu_ann_wavelets.sched", "solve", *arguments)
        return f"wavelets_{steps}", f"wavelet refinement, air separation, {steps} steps", 60, case

    fine = replace(LIQUEFIER_YEAR, model="{inputs}/liquefier_15min.sched", minutes=15, peers=("pyomo",))
    roll = replace(LIQUEFIER_YEAR, peers=(), threads=0, gap=1e-4, command="roll",
                   arguments=("--window", "14days", "--advance", "7days", "--foresight", "0"))  # fmt: skip
    search = replace(ours("{data}/minlplib/pointpack06.sched"), maximize=True)
    return suite("figures", [
        ("build_year", "liquefier, a year at 15 min, built in memory", 90, replace(fine, command="check")),
        ("build_tenth", "the same, 37 days", 30, replace(fine, command="check", length="37days", peers=())),
        ("first_liquefier", "liquefier, a week", 20, replace(LIQUEFIER, peers=(), threads=0)),
        ("first_electrolyser", "electrolyser, a day", 20, replace(CELL, peers=(), threads=0, gap=0.002)),
        ("check", "`sched check` on the liquefier", 10, ours(LIQUEFIER.model, "check")),
        ("read", "reading ten years of quarter-hours", 20, ours("{inputs}/ten_years.csv", "data")),
        ("one_thread", "a search of many nodes (pointpack06), one thread", 40, replace(search, threads=1)),
        ("two_threads", "the same, two threads", 40, replace(search, threads=2)),
        ("roll", "liquefier, rolled over 2024", 120, roll),
        *map(wavelets, (128, 256, 512)),
        ("wavelets_electrolyser", "wavelet refinement, electrolyser", 60,
         ours("{data}/cases/electrolyser_wavelets.sched")),
        ("lsp", "diagnostics while typing", 60, ours("", "lsp")),
        ("memory", "native memory over many solves", 90, ours("", "memory")),
    ]) + suite("jmh", [("jmh", "generated against interpreted code", 240, ours(CELL.model, "jmh"))])  # fmt: skip


def plan(data: Path) -> list[Case]:
    cases = nonlinear() + milp() + scale() + minlplib(data) + figures()
    return sorted(cases, key=lambda case: SUITES.index(case.suite))
