#!/usr/bin/env python3
"""Measures the states engine, and prints Markdown tables. Usage: states.py AQS_CHECK PART..."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
RUNS = 3
NODES_PROJECTED = 64
# The flags that make queue.pml each scenario, and the bits of SPIN's hash table.
SPIN_SETTINGS = {
    "propagate": ("-DSEM=1 -DINIT=0 -DNL=0 -DNT=0 -DNA=2 -DNR=2", 26),
    "cancel": ("-DSEM=0 -DINIT=1 -DNL=1 -DNT=2 -DNA=0 -DNR=1", 27),
    "lock-4": ("-DSEM=0 -DINIT=0 -DNL=4 -DNT=0 -DNA=0 -DNR=0", 28),
}


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    status: int
    output: str

    @property
    def result(self) -> Any:
        return json.loads(self.output)["results"][0]


def measure(command: Sequence[str], folder: str | None = None) -> Run:
    """Wall time and peak resident memory of the whole process."""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, process.returncode, output)


def verify(*command: str, runs: int = RUNS) -> Run:
    """The median of several runs, each of which must end in `verified`."""
    measured = [measure([*command, "--json", "-"]) for _ in range(runs)]
    if any(run.status != 0 or run.result["verdict"] != "verified" for run in measured):
        sys.exit(f"not verified: {' '.join(command)}")
    return sorted(measured, key=lambda run: run.seconds)[runs // 2]


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def run_spin(flags: str, bits: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        for step in (["spin", *flags.split(), "-a", str(HERE / "queue.pml")],
                     "gcc -O2 -w -DSAFETY -DHC4 -DMEMLIM=16000 -o pan pan.c".split()):
            subprocess.run(step, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        run = measure(["./pan", "-m100000", f"-w{bits}"], folder)
    if "errors: 0" not in run.output or "Search not completed" in run.output:
        sys.exit(f"SPIN did not finish:\n{run.output}")
    return run


def against_spin(program: str) -> None:
    heading("Against SPIN", "Scenario", "States", "Time", "Memory", "SPIN's time", "SPIN's memory",
            "Times faster", "Share of memory")
    ratios = []
    for name, (flags, bits) in SPIN_SETTINGS.items():
        ours, spin = verify(program, "run", name), run_spin(flags, bits)
        ratios.append(spin.seconds / ours.seconds)
        row(f"`{name}`", f"{ours.result['states']:,}", f"{ours.seconds:.2f} s",
            f"{ours.megabytes:.0f} MB", f"{spin.seconds:.0f} s", f"{spin.megabytes:,.0f} MB",
            f"{ratios[-1]:,.0f}", f"{ours.megabytes / spin.megabytes:.1%}")
    print(f"\nIn geometric mean, {statistics.geometric_mean(ratios):,.0f} times faster.")


def scale(program: str) -> None:
    heading("Workers", "Scenario", "States", "One worker", "Two workers", "Speed-up", "Memory")
    for name, runs in (("cancel", RUNS), ("propagate-5.aqs", RUNS), ("propagate-5-empty.aqs", 1),
                       ("lock-5.aqs", RUNS), ("lock-6.aqs", 1)):
        scenario = str(HERE / name) if name.endswith(".aqs") else name
        one, two = (verify(program, "run", scenario, "--jobs", jobs, runs=runs) for jobs in "12")
        row(f"`{name}`", f"{two.result['states']:,}", f"{one.seconds:.2f} s",
            f"{two.seconds:.2f} s", f"{one.seconds / two.seconds:.2f}", f"{two.megabytes:,.0f} MB")


def memory_models(program: str) -> None:
    heading("RC11", "Scenario", "States under `sc`", "Under `rc11`", "Time under `rc11`",
            "Against `sc`")
    for name in ("enq-order", "backward-scan", "propagate", "cancel", "lock-4", "destroy-lock",
                 "lock-3-hinted.aqs"):
        scenario = str(HERE / name) if name.endswith(".aqs") else name
        strong, weak = (verify(program, "run", scenario, "--memory-model", model)
                        for model in ("sc", "rc11"))
        row(f"`{name}`", f"{strong.result['states']:,}", f"{weak.result['states']:,}",
            f"{weak.seconds:.2f} s", f"{weak.seconds / strong.seconds:.1f}")


def limits(program: str) -> None:
    heading("Limits, on six threads", "Option", "Verdict", "Exit", "Time", "Memory")
    for option in ("--time-limit 2s", "--memory-limit 300M"):
        run = measure([program, "run", str(HERE / "lock-6.aqs"), *option.split(), "--json", "-"])
        row(f"`{option}`", f"`{run.result['verdict']}`", str(run.status), f"{run.seconds:.2f} s",
            f"{run.megabytes:.0f} MB")


def ranks(program: str) -> None:
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    heading("MPI ranks on one machine, on `lock-5.aqs`", "Ranks", "Time",
            "Largest rank's share of the states", "Bytes sent per state")
    for count in (2, 4, NODES_PROJECTED):
        run = verify("mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "-n", str(count),
                     program, "run", str(HERE / "lock-5.aqs"), runs=1)
        states, shares = run.result["states"], run.result["ranks"]
        largest = max(share["states"] for share in shares) / states
        sent = sum(share["bytes_sent"] for share in shares) / states
        timed = f"{run.result['seconds']:.2f} s" if count <= (os.cpu_count() or 1) else "-"
        row(str(count), timed, f"{largest:.1%}", f"{sent:.0f}")
    print(f"\nProjection, not a measurement: the largest rank fills first, so {NODES_PROJECTED}"
          f" nodes would hold {1 / largest:.0f} times the states of one, and send {sent:.0f} GB"
          " for each billion.")


PARTS: dict[str, Callable[[str], None]] = {
    "spin": against_spin, "scale": scale, "rc11": memory_models, "limits": limits, "ranks": ranks}

if __name__ == "__main__":
    for part in sys.argv[2:]:
        PARTS[part](sys.argv[1])
