"""Runs a command, and writes its time and peak memory as JSON: stopwatch.py FILE SECONDS COMMAND...

This is a small process of its own, since a child's peak memory starts at that of its parent.
"""

import json
import os
import signal
import sys
import time


def main(file: str, seconds: str, *command: str) -> None:
    started = time.monotonic()
    child = os.posix_spawnp(command[0], command, os.environ, setpgroup=0)
    causes: list[int] = []

    def kill(cause: int, _: object) -> None:
        causes.append(cause)
        os.killpg(child, signal.SIGKILL)

    for cause in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM):
        signal.signal(cause, kill)
    signal.setitimer(signal.ITIMER_REAL, float(seconds))
    _, status, usage = os.wait4(child, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    measured = {
        "seconds": time.monotonic() - started,
        "cpu": usage.ru_utime + usage.ru_stime,
        "megabytes": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
        "exit": os.waitstatus_to_exitcode(status),
        "overran": signal.SIGALRM in causes,
        "interrupted": any(cause != signal.SIGALRM for cause in causes),
    }
    with open(file, "w") as out:
        json.dump(measured, out)


if __name__ == "__main__":
    main(*sys.argv[1:])
