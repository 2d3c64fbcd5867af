"""The record of one run, and the folder that keeps them."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

FORMAT = 1
Point = tuple[float, float | None, float | None]  # seconds, objective, bound


def gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    difference = abs(objective - bound)
    return 0 if difference < 1e-6 else difference / abs(objective) if objective else None


@dataclass(frozen=True)
class Run:
    case: str
    solver: str
    status: str  # proven, done (no proof was asked for), limit, infeasible or failed
    seconds: float
    cpu: float
    megabytes: float
    limit: float
    objective: float | None = None
    bound: float | None = None
    history: list[Point] = field(default_factory=list)
    nodes: int = 0
    text: str = ""  # what a program printed, or why the run failed
    version: str = ""
    paired: bool = False  # timed in turns with the case's other short runs

    @property
    def finished(self) -> bool:
        return self.status in ("proven", "done")

    @property
    def gap(self) -> float | None:
        return gap(self.objective, self.bound)


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def file(self, case: str, kind: str) -> Path:
        return self.folder / f"{case}.{kind}"

    def get(self, case: str, solver: str) -> Run | None:
        file = self.file(case, f"{solver}.json")
        fields = json.loads(file.read_text()) if file.is_file() else {}
        return Run(**fields) if fields.pop("format", None) == FORMAT else None

    def put(self, run: Run) -> None:
        partial = self.file(run.case, f"{run.solver}.partial")
        partial.write_text(json.dumps({"format": FORMAT, **asdict(run)}))
        partial.replace(partial.with_suffix(".json"))

    def forget(self, case: str, solver: str) -> None:
        self.file(case, f"{solver}.json").unlink(missing_ok=True)
