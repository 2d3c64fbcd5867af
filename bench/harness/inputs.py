"""Makes the inputs that are derived or synthetic: python -m harness.inputs DATA FOLDER."""

import json
import sys
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import onnx
from onnx import numpy_helper

from harness.cases import SHARP_NETWORKS

CENTRE, SPREAD = np.array([50, 90]), np.array([100, 40])  # of the two production rates
NEURONS, ROUNDS = 12, 4000
Surface = Callable[[np.ndarray, np.ndarray], np.ndarray]


def ridges(lin: np.ndarray, lox: np.ndarray) -> np.ndarray:
    """Power in MW, with a step wherever a further compressor cuts in."""
    steps = 0.5 * np.tanh(12 * (lin - 0.55)) + 0.4 * np.tanh(10 * (lox - 0.6)) + 0.4 * np.tanh(9 * (lin + lox - 0.3))
    return 8 + 2.2 * lin + 1.2 * lox + steps


def valley(lin: np.ndarray, lox: np.ndarray) -> np.ndarray:
    """Power in MW, with a narrow band of good efficiency and a kink."""
    return 8 + 2.5 * lin + 1.3 * lox - 0.8 * np.exp(-(((lin - lox + 0.3) / 0.2) ** 2)) - 1.5 * np.abs(lin - 0.6)


def train(surface: Surface, seed: int) -> dict[str, np.ndarray]:
    """Fits one tanh layer by Adam, on inputs scaled to [-1, 1]."""
    random = np.random.default_rng(seed)
    x = random.uniform(-1, 1, (800, 2))
    y = surface(*x.T)
    w, b = random.normal(0, 3, (2, NEURONS)), random.normal(0, 2, NEURONS)
    v, c = random.normal(0, 0.1, NEURONS), np.array([y.mean()])
    moments = [(np.zeros_like(weights), np.zeros_like(weights)) for weights in (w, b, v, c)]
    for step in range(ROUNDS):
        hidden = np.tanh(x @ w + b)
        error = (hidden @ v + c - y) / len(y)
        back = np.outer(error, v) * (1 - hidden**2)
        slopes = x.T @ back, back.sum(axis=0), error @ hidden, error.sum()
        for weights, slope, (mean, square) in zip((w, b, v, c), slopes, moments, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            weights -= 0.03 * (1 - step / ROUNDS) * mean / (np.sqrt(square) + 1e-8)
    return {"W": w / SPREAD[:, None], "B": b - (CENTRE / SPREAD) @ w, "V": v[None, :], "C": c}


def save_weights(network: onnx.ModelProto, file: Path) -> None:
    weights = {tensor.name: numpy_helper.to_array(tensor).tolist() for tensor in network.graph.initializer}
    file.write_text(json.dumps(weights))


def variant(model: Path, old: str, new: str) -> str:
    text = model.read_text()
    if old not in text:
        raise ValueError(f"{model} no longer holds {old!r}")
    return text.replace(old, new).replace('"../', f'"{model.parent.parent}/')


def derived(cases: Path, folder: Path) -> None:
    (folder / "liquefier_15min.sched").write_text(variant(cases / "liquefier.sched", "step 1 h", "step 15 min"))
    network = onnx.load(cases / "asu_power.onnx")
    save_weights(network, folder / "asu_power.json")
    for seed, (name, surface) in enumerate(zip(SHARP_NETWORKS, (ridges, valley), strict=True)):
        weights = train(surface, seed)
        for tensor in network.graph.initializer:
            tensor.CopyFrom(numpy_helper.from_array(weights[tensor.name].astype(np.float32), tensor.name))
        onnx.save(network, folder / f"{name}.onnx")
        save_weights(network, folder / f"{name}.json")
        (folder / f"{name}.sched").write_text(variant(cases / "asu_ann.sched", '"asu_power.onnx"', f'"{name}.onnx"'))


def synthetic(folder: Path) -> None:
    random = np.random.default_rng(1)
    start, prices = datetime(2015, 1, 1, tzinfo=UTC), random.normal(80, 40, 3653 * 96)
    rows = (f"{(start + timedelta(minutes=15 * n)).isoformat()},{price:.2f}\n" for n, price in enumerate(prices))
    (folder / "ten_years.csv").write_text("time,price\n" + "".join(rows))


if __name__ == "__main__":
    data, target = map(Path, sys.argv[1:])
    target.mkdir(parents=True, exist_ok=True)
    if (data / "cases").is_dir():
        derived(data / "cases", target)
    synthetic(target)
