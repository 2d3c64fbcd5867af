"""The hardware and the versions that a run was made with."""

import os
import platform
import re
import subprocess
from datetime import date
from importlib import metadata
from pathlib import Path

from harness import ROOT

PACKAGES = ("maingopy", "PySCIPOpt", "pyomo", "highspy")


def printed(*command: str) -> str:
    try:
        run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return (run.stdout or run.stderr).strip().partition("\n")[0]


def commit() -> str:
    return printed("git", "rev-parse", "--short", "HEAD")


def describe() -> dict[str, str]:
    cpus = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.is_file() else None
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return {
        "Date": date.today().isoformat(),
        "Machine": f"{name[1] if name else platform.machine()}, {cores} cores, {memory:.0f} GB, {platform.system()}",
        "Load before the run": f"{os.getloadavg()[0]:.1f}",
        "Java": printed("java", "--version"),
        "Peers": ", ".join(
            [f"Python {platform.python_version()}", *(f"{name} {metadata.version(name)}" for name in PACKAGES)]
        ),
    }
