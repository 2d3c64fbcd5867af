"""What a peer is asked to solve, and what it answers."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

MEMORY_GB = 10
Schedule = dict[str, list[float | str]]


@dataclass(frozen=True)
class Work:
    plant: str
    gap: float
    limit: float
    threads: int = 1
    source: str = ""  # a network, or the text of a MINLPLib instance
    prices: str = ""
    start: str = ""
    length: str = ""  # as in 24h or 7days
    minutes: int = 60  # how long a decision is held

    def hours(self) -> list[tuple[int, float]]:
        """The local day, counted from 0, and the price of each hour."""
        rows = [line.split(",") for line in Path(self.prices).read_text().splitlines()[1:]]
        rows = [row for row in rows if row[0] >= self.start]
        first = date.fromisoformat(self.start)
        if self.length.endswith("h"):
            rows = rows[: int(self.length.removesuffix("h"))]
        else:
            end = first + timedelta(int(self.length.removesuffix("days")))
            rows = [row for row in rows if row[0] < end.isoformat()]
        return [((date.fromisoformat(time[:10]) - first).days, float(price)) for time, price in rows]

    def price_per_step(self, minutes: int) -> list[float]:
        return [price for _, price in self.hours() for _ in range(60 // minutes)]


@dataclass(frozen=True)
class Answer:
    status: str  # proven, limit, infeasible, or done where nothing is solved
    objective: float | None = None
    bound: float | None = None
