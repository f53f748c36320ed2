#!/usr/bin/env python3
"""Runs the library beside the standard library, Abseil and the JDK, and prints Markdown."""

import argparse
import json
import statistics
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

WORKS = ("lock", "nested", "semaphore", "write", "read")
PEERS = ("std", "abseil", "jdk")
THREADS = (1, 2, 8)

# Nanoseconds per round, by work, library and number of threads.
Samples = dict[tuple[str, str, int], list[float]]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def run_native(program: Path, pattern: str, repetitions: int) -> list[dict[str, Any]]:
    report = output_of(
        program,
        f"--benchmark_filter={pattern}",
        f"--benchmark_repetitions={repetitions}",
        "--benchmark_enable_random_interleaving=true",
        "--benchmark_format=json",
    )
    return [run for run in json.loads(report)["benchmarks"] if run["run_type"] == "iteration"]


def measure(program: Path, works: list[str], repetitions: int) -> Samples:
    samples: Samples = defaultdict(list)
    peer = Path(__file__).with_name("Throughput.java")
    for work in works:
        for run in run_native(program, f"^{work}/", repetitions):
            _, library, threads = run["name"].split("/")[:3]
            samples[work, library, int(threads)].append(run["ns_per_round"])
        for line in output_of("java", peer, work, str(repetitions)).splitlines():
            threads, nanoseconds = line.split()
            samples[work, "jdk", int(threads)].append(float(nanoseconds))
    return samples


def row(samples: Samples, work: str, threads: int) -> str:
    ours = statistics.median(samples[work, "aqs", threads])
    cells = [work, str(threads), f"{ours:.1f}"]
    for peer in PEERS:
        if times := samples.get((work, peer, threads)):
            theirs = statistics.median(times)
            cells.append(f"{theirs:.1f} ({theirs / ours:.2f}x)")
        else:
            cells.append("")
    return "| " + " | ".join(cells) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the built core_benchmark")
    parser.add_argument("--repetitions", type=int, default=9, help="windows of 0.1 s for each cell")
    parser.add_argument("--only", choices=(*WORKS, "memory"), help="measure nothing else")
    options = parser.parse_args()
    program = options.program.absolute()

    if works := [work for work in WORKS if options.only in (None, work)]:
        samples = measure(program, works, options.repetitions)
        print("Median nanoseconds per acquire and release.")
        print("In brackets is the throughput of aqs over that of the peer.\n")
        print("| Work | Threads | aqs | Standard library | Abseil | JDK |")
        print("|---|---|---|---|---|---|")
        print("\n".join(row(samples, work, threads) for work in works for threads in THREADS))
    if options.only in (None, "memory"):
        grown = run_native(program, "^timeouts", 1)[0]["bytes_grown"]
        print(f"\nHeap growth in three million timeouts behind one sleeper: {grown:+.0f} bytes.")


if __name__ == "__main__":
    main()
