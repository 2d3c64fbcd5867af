"""Runs Sched and its peers on the same work, and renders the benchmark page."""

from pathlib import Path

BENCH = Path(__file__).resolve().parents[1]
ROOT = BENCH.parent
