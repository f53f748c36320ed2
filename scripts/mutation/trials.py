"""Runs the catalogue's scenarios on mutants."""

import json
import os
import re
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from mutation.schemata import Mutant

INCONCLUSIVE = 3
# A search that is stopped after this many times the whole of the original's is taken not to end.
ENDLESS_FACTOR = 10


@dataclass(frozen=True)
class Run:
    exit_code: int
    processor_seconds: float
    result: dict[str, object]


@dataclass(frozen=True)
class Scenario:
    path: Path
    engine: str
    original: Run
    reached: bytes  # Not 0 at the number of each mutant whose code it runs.

    @property
    def name(self) -> str:
        return self.path.stem


@dataclass(frozen=True)
class Checker:
    program: Path
    mutant_count: int
    time_limit: float

    def run(self, path: Path, engine: str, variables: dict[str, str], time_limit: float) -> Run:
        command = [str(self.program), "run", str(path), "--engine", engine, "--jobs", "1",
                   "--time-limit", f"{time_limit:.2f}s", "--memory-limit", "1G", "--json", "-"]
        with subprocess.Popen(command, env=os.environ | variables, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as process:
            output = process.stdout.read() if process.stdout else b""
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        results = json.loads(output)["results"] if output else []
        return Run(process.returncode, usage.ru_utime + usage.ru_stime, (results or [{}])[0])

    def measure(self, path: Path, engine: str) -> Scenario:
        """Runs a scenario on the original core, to learn its cost and what it reaches."""
        with tempfile.NamedTemporaryFile() as marks:
            marks.truncate(self.mutant_count)
            original = self.run(path, engine, {"AQS_REACHED": marks.name}, self.time_limit)
            return Scenario(path, engine, original, marks.read())

    def attack(self, mutant: Mutant, scenarios: list[Scenario], budget: float) -> str | None:
        """Tries the scenarios in order, and says which killed the mutant, and how."""
        for scenario in scenarios:
            if budget <= 0:
                break
            run = self.run(scenario.path, scenario.engine, {"AQS_MUTANT": str(mutant.number)},
                           self.time_limit)
            budget -= run.processor_seconds
            if cause := cause_of_death(run, scenario.original):
                return f"{scenario.name}: {cause}"
        return None


def cause_of_death(run: Run, original: Run) -> str | None:
    if run.exit_code == 1:
        return str(run.result.get("kind", "the expected violation is gone"))
    if run.exit_code != INCONCLUSIVE or original.exit_code != 0:
        return None  # A crash of the checker says nothing about the mutant.
    reason = str(run.result.get("reason"))
    if "internal error" in reason:
        return None
    is_slow = run.processor_seconds > ENDLESS_FACTOR * max(original.processor_seconds, 0.15)
    return "endless" if is_slow or "time limit" not in reason else None


def catalogue(root: Path) -> list[tuple[Path, str]]:
    """Each scenario that has no seeded fault, with each engine that can finish it."""
    pairs = []
    for path in sorted((root / "scenarios/catalogue").glob("*/*/*.aqs")):
        engines = path.parent.parent.name
        if not re.search(r"^\s*fault\b", path.read_text(), re.MULTILINE):
            pairs += [(path, name) for name in ("states", "relacy") if engines in (name, "both")]
    return pairs


def engine_for(mutant: Mutant) -> str:
    return "relacy" if mutant.operator == "weaken" else "states"


def candidates(mutant: Mutant, scenarios: list[Scenario], favourites: set[str],
               kills: Counter[str]) -> list[Scenario]:
    """Those that reach the mutant: the favourites first, and then the cheapest for their kills."""
    engine = engine_for(mutant)
    reaching = [s for s in scenarios if s.engine == engine and s.reached[mutant.number]]
    return sorted(reaching, key=lambda s: (s.name not in favourites,
                                           s.original.processor_seconds / (0.3 + kills[s.name])))
