#!/usr/bin/env python3
"""Times `sched lsp` from a keystroke to its diagnostics, on a synthetic model of 1,000 lines.

Usage: bench/lsp_latency.py [LAUNCHER...]

The peer is what an editor does without a server: it runs `sched check` on the saved file.
"""

import json
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

PLANTS = 50
EDITS = 200
HEAD = """time 7 days from 2024-03-25 in "Europe/Berlin" step 15 min
series price : EUR/MWh = read("prices.csv")
component Pump(capacity : kW, head) {
  binary running
  var load : kW in [0, capacity]
  require 0.2 * capacity * running <= load <= capacity * running
  let flow = head * load / 40 kWh/t
}
"""
PLANT = """// Plant #.
param shortest# = 2 h
series demand# : t/d every 1 day = repeat [11.3, 13.9, 14.1, 13.2, 11.0, 5.7, 5.8]
var made# : t/h in [0, 1] initial 0.8
fn draw# = piecewise [(0, 0), (0.5, 0.6), (1, 1)]
part pump# = Pump(capacity = 300 kW, head = 0.9)
modes plant# {
  initial on for 3 h
  mode on { stay >= shortest#; made# in [0.8, 1] t/h }
  mode off, starting { stay >= 1 h; made# == 0 }
  on -> off -> starting -> on
}
storage tank# : t {
  level in [34, 87]; initial 60; final >= 60
  inflow made# + pump#.flow; outflow demand#
}
let idle# : MW = match plant# { starting: 1.1, else: 0 }
let power# = idle# + 11 MW * draw#(made# as t/h) + pump#.load
require daily# each 1 day: integral(power#) <= 200 MWh
require ramp#: rate(made#) <= 4 t/h/h
"""


def model():
    plants = "".join(PLANT.replace("#", str(number)) for number in range(PLANTS))
    total = " + ".join(f"power{number}" for number in range(PLANTS))
    return f"{HEAD}{plants}minimize cost : EUR = integral(price * ({total}))\n"


class Server:
    def __init__(self, launcher):
        self.process = subprocess.Popen([*launcher, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, method, params, **rest):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **rest}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self):
        length = int(self.process.stdout.readline().split(b":")[1])
        self.process.stdout.readline()
        return json.loads(self.process.stdout.read(length))

    def diagnose(self, method, params):
        """The milliseconds until the diagnostics come, and their codes."""
        started = time.perf_counter()
        self.send(method, params)
        messages = self.receive()["params"]["diagnostics"]
        return 1000 * (time.perf_counter() - started), [message["code"] for message in messages]


def edits(server, uri, text):
    """Misspells a name in the middle of the model and mends it, again and again."""
    line = next(i for i, row in enumerate(text.split("\n")) if row.startswith("require ramp25:"))
    column = len("require ramp25: rate(m")
    for edit in range(EDITS):
        mends = edit % 2
        span = {
            "start": {"line": line, "character": column},
            "end": {"line": line, "character": column + mends},
        }
        change = {
            "textDocument": {"uri": uri, "version": edit + 2},
            "contentChanges": [{"range": span, "text": "" if mends else "x"}],
        }
        elapsed, codes = server.diagnose("textDocument/didChange", change)
        if codes != ([] if mends else ["unknown-name"]):
            sys.exit(f"edit {edit} got the wrong messages: {codes}")
        yield elapsed


def main():
    launcher = sys.argv[1:] or [str(pathlib.Path(__file__).resolve().parents[1] / "sched")]
    text = model()
    subprocess.run([*launcher, "--version"], check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as folder:
        file = pathlib.Path(folder, "site.sched")
        file.write_text(text)
        started = time.perf_counter()
        subprocess.run([*launcher, "check", str(file)], check=True, capture_output=True)
        peer = 1000 * (time.perf_counter() - started)

        server = Server(launcher)
        server.send("initialize", {"capabilities": {}}, id=1)
        server.receive()
        item = {"uri": file.as_uri(), "languageId": "sched", "version": 1, "text": text}
        opened, _ = server.diagnose("textDocument/didOpen", {"textDocument": item})
        times = list(edits(server, file.as_uri(), text))
        server.send("shutdown", None, id=2)
        server.receive()
        server.send("exit", None)
        server.process.wait()

    median = statistics.median(times)
    print(f"model              {text.count(chr(10))} lines")
    print(f"open               {opened:.0f} ms")
    print(f"first 10 edits     {statistics.median(times[:10]):.1f} ms (median)")
    print(f"all {EDITS} edits      {median:.1f} ms (median)")
    print(f"95th percentile    {statistics.quantiles(times, n=20)[-1]:.1f} ms")
    print(f"sched check        {peer:.0f} ms, {peer / median:.0f} times the median edit")


if __name__ == "__main__":
    main()
