"""One measured process, with the time at which it printed each line."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

STOPWATCH = Path(__file__).with_name("stopwatch.py")
# Libraries must not add threads of their own, nor hold back the log that gives the gap over time.
ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONUNBUFFERED": "1"}


@dataclass(frozen=True)
class Process:
    lines: list[tuple[float, str]]
    errors: str
    seconds: float
    cpu: float
    megabytes: float
    exit: int
    overran: bool

    @property
    def output(self) -> str:
        return "".join(line for _, line in self.lines)


def measure(command: list[str], seconds: float) -> Process:
    """Runs the command, and kills it and its children after this long."""
    with tempfile.NamedTemporaryFile("r") as report, tempfile.TemporaryFile("w+", errors="replace") as errors:
        started = time.monotonic()
        with subprocess.Popen(
            [sys.executable, "-I", "-S", STOPWATCH, report.name, str(seconds), *command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            errors="replace",
            env=os.environ | ENVIRONMENT,
        ) as child:
            lines = [(time.monotonic() - started, line) for line in child.stdout or ()]
        errors.seek(0)
        if child.returncode:
            return Process(lines, errors.read(), time.monotonic() - started, 0, 0, child.returncode, False)
        usage = json.load(report)
        if usage.pop("interrupted"):
            raise KeyboardInterrupt
        return Process(lines, errors.read(), **usage)
