#!/usr/bin/env python3
"""Measures the relacy engine's four searches, and prints the figures as Markdown tables."""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

CATALOGUE = Path(__file__).resolve().parents[4] / "scenarios" / "catalogue"
SEARCHES = ("dpor", "full", "bounded", "random")
ENDLESS_RUNS = 10**12


@dataclass(frozen=True)
class Run:
    verdict: str
    executions: int
    seconds: float


@dataclass(frozen=True)
class Checker:
    program: Path

    def run(self, scenario: str, search: str, limit: float, *options: str) -> Run:
        command = [str(self.program), "run", scenario, "--engine", "relacy", "--search", search]
        command += ["--time-limit", f"{limit}s", "--json", "-", *options]
        if search == "random":
            command += ["--runs", str(ENDLESS_RUNS)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if not done.stdout:
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
        result = json.loads(done.stdout)["results"][0]
        return Run(result["verdict"], result["executions"], result["seconds"])


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def names_in(pattern: str) -> list[str]:
    return sorted(path.stem for path in CATALOGUE.glob(pattern))


def exhaustion(checker: Checker, limit: float) -> Iterable[Sequence[str]]:
    for name in names_in("both/staged/*.aqs"):
        run = checker.run(name, "dpor", limit)
        yield f"`{name}`", run.verdict, f"{run.executions:,}", f"{run.seconds:.2f}"


def saving(checker: Checker, limit: float) -> Iterable[Sequence[str]]:
    runs = {search: checker.run("lock-2", search, limit) for search in ("dpor", "full")}
    for search, run in runs.items():
        at_least = "at least " if run.verdict == "inconclusive" else ""
        ratio = f"{at_least}{run.executions / runs['dpor'].executions:,.0f}"
        yield f"`{search}`", run.verdict, f"{run.executions:,}", f"{run.seconds:.2f}", ratio


def rates(checker: Checker, limit: float) -> Iterable[Sequence[str]]:
    for search in SEARCHES:
        deep = ("--bound", "4") if search == "bounded" else ()
        workers = (("--jobs", "1"), ())
        runs = [checker.run("lock-3", search, limit, *jobs, *deep) for jobs in workers]
        yield f"`{search}`", *(f"{run.executions / run.seconds:,.0f}" for run in runs)


def first_failures(checker: Checker, limit: float) -> Iterable[Sequence[str]]:
    def describe(run: Run) -> str:
        if run.verdict == "violated":
            return f"{run.seconds:.2f} s ({run.executions:,})"
        return f"over {limit:g} s" if run.verdict == "inconclusive" else "missed"

    for name in names_in("*/faults/*.aqs"):
        yield f"`{name}`", *(describe(checker.run(name, search, limit)) for search in SEARCHES)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the aqs-check to measure")
    parser.add_argument("--limit", type=float, default=3, help="seconds for a rate or a fault")
    parser.add_argument("--long-limit", type=float, default=300, help="seconds for a whole search")
    arguments = parser.parse_args()
    checker = Checker(arguments.program.resolve())

    counts = ("Verdict", "Executions", "Seconds")
    table("Exhausted by dpor", ("Scenario", *counts), exhaustion(checker, arguments.long_limit))
    table("Two lockers", ("Search", *counts, "Ratio"), saving(checker, 10 * arguments.limit))
    table(
        "Complete executions per second, on three lockers",
        ("Search", "One worker", "All cores"),
        rates(checker, arguments.limit),
    )
    table(
        "Time (and executions) to each fault's first failure",
        ("Fault", *(f"`{search}`" for search in SEARCHES)),
        first_failures(checker, arguments.limit),
    )


if __name__ == "__main__":
    main()
