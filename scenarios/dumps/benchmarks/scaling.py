#!/usr/bin/env python3
"""Times `aqs-check diagnose` on dumps of 2,000 and 20,000 threads, beside `sort` on the same file.

Prints a Markdown table. Exits 1 if time or memory grows much faster than the dump.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

SIZES = (2_000, 20_000)
ALLOWED_GROWTH = 1.5 * SIZES[1] / SIZES[0]
LOCKS = "java.util.concurrent.locks."
LOCK = LOCKS + "ReentrantLock$NonfairSync"
STACK = "".join(f"\tat com.acme.shop.Layer{depth}.handle(Layer{depth}.java:{depth + 10})\n"
                for depth in range(25))

# Which thread's lock each thread waits for. Each shape has one cycle.
Shape = Callable[[int, int], int]
SHAPES: dict[str, Shape] = {
    "a crowd behind one cycle": lambda thread, _: 1 if thread == 0 else 0,
    "a chain behind one cycle": lambda thread, _: 1 if thread == 0 else thread - 1,
    "one cycle of all": lambda thread, count: (thread + 1) % count,
}


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def dump_of(shape: Shape, count: int) -> Iterator[str]:
    yield "Full thread dump OpenJDK 64-Bit Server VM (17 mixed mode):\n\n"
    for thread in range(count):
        yield (f'"request-{thread}" #{thread + 20} prio=5 tid=0x{thread:016x} nid=0x{thread:x}\n'
               "   java.lang.Thread.State: WAITING (parking)\n"
               "\tat jdk.internal.misc.Unsafe.park(java.base@17/Native Method)\n"
               f"\t- parking to wait for  <0x{shape(thread, count) + 1:016x}> (a {LOCK})\n"
               f"\tat {LOCKS}ReentrantLock.lock(java.base@17/ReentrantLock.java:322)\n{STACK}\n"
               f"   Locked ownable synchronizers:\n\t- <0x{thread + 1:016x}> (a {LOCK})\n\n")
    yield "JNI global refs: 4, weak refs: 0\n"


def measure(command: list[str], expected_status: int, repeats: int) -> Cost:
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL,
                                   env=os.environ | {"LC_ALL": "C"})
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != expected_status:
            sys.exit(f"{command[0]} exited with {process.returncode}")
        costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / 1024))
    return min(costs, key=lambda cost: cost.seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of aqs-check")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()

    print("| Dump | Threads | File | Time | Against `sort` | Memory |\n|---|---|---|---|---|---|")
    proportional = True
    with tempfile.TemporaryDirectory() as folder:
        dump = Path(folder, "dump.txt")
        for name, shape in SHAPES.items():
            costs = []
            for count in SIZES:
                with dump.open("w") as file:
                    file.writelines(dump_of(shape, count))
                ours = measure([options.program, "diagnose", str(dump), "--out", folder], 1,
                               options.repeats)
                peer = measure(["sort", "--parallel=1", str(dump)], 0, options.repeats)
                print(f"| {name} | {count:,} | {dump.stat().st_size / 2**20:.1f} MiB "
                      f"| {ours.seconds:.2f} s | {ours.seconds / peer.seconds:.1f}× "
                      f"| {ours.mebibytes:.0f} MiB |", flush=True)
                costs.append(ours)
            small, large = costs
            growth = max(large.seconds / small.seconds, large.mebibytes / small.mebibytes)
            proportional &= growth <= ALLOWED_GROWTH
    return 0 if proportional else 1


if __name__ == "__main__":
    sys.exit(main())
