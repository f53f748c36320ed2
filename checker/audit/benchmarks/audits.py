#!/usr/bin/env python3
"""Times whole audits at the default depth, beside a plain compilation of the same file.

Prints a Markdown table. Exits 1 if an audit gives the wrong verdict.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
CLASSES = ROOT / "checker/audit/tests/classes"
LIBRARY = ROOT / "core/include/aqs/aqs.hpp"
JAVA = ROOT / "checker/frontends/jvm/tests/classes"
EXIT_STATUS = {"verified": 0, "violated": 1}
AUDITS = [
    (LIBRARY, "aqs::BasicReentrantLock", "verified"),
    (LIBRARY, "aqs::BasicReentrantReadWriteLock", "verified"),
    (LIBRARY, "aqs::BasicSemaphore", "verified"),
    (CLASSES / "unusual.hpp", "BoundedSemaphore", "verified"),
    (CLASSES / "wrappers.hpp", "Future", "verified"),
    (CLASSES / "correct.hpp", "FairSemaphore --contract semaphore --fair", "verified"),
    (CLASSES / "correct.hpp", "FairRwLock --contract rwlock --fair", "verified"),
    (CLASSES / "wrappers.hpp", "Future -D FAULTY", "violated"),
    (CLASSES / "wrappers.hpp", "Limit -D FAULTY", "violated"),
    (CLASSES / "elusive.hpp", "Biased --contract mutex", "violated"),
    (JAVA / "OkMutex.java", "OkMutex", "verified"),
    (JAVA / "OkMutex.java", "OkMutex$Sync --contract mutex", "verified"),
    (JAVA / "OkLimit.java", "OkLimit", "verified"),
    (JAVA / "OkLimit.java", "OkLimit --queue core", "verified"),
    (JAVA / "BadPromise.java", "BadPromise", "violated"),
]


def seconds_of(command: list[str | Path], status: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        finished = subprocess.run(command, cwd=folder, capture_output=True, text=True,
                                  env=os.environ | {"AQS_CACHE_DIR": folder})
        if finished.returncode != status:
            sys.exit(f"{command} exited with {finished.returncode}\n{finished.stderr}")
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of aqs-check")
    program = parser.parse_args().program.resolve()

    print("| Class and options | Verdict | Time | Against compiling the file |")
    print("|---|---|---|---|")
    for header, words, verdict in AUDITS:
        ours = seconds_of([program, "audit", header, "--class", *words.split()],
                          EXIT_STATUS[verdict])
        compiler: list[str | Path] = (
            ["javac", "-d", "."] if header.suffix == ".java"
            else ["c++", "-std=c++20", "-I", LIBRARY.parents[1], "-c", "-x", "c++"])
        peer = seconds_of([*compiler, header], 0)
        print(f"| `{words}` | {verdict} | {ours:.1f} s | {ours / peer:.0f}× |", flush=True)


if __name__ == "__main__":
    main()
