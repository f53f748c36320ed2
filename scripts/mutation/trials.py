"""Runs scenarios on mutants, under RC11."""

import json
import math
import os
import re
import resource
import signal
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from mutation.schemata import Mutant

REFUSED = 2
INCONCLUSIVE = 3
OUT_OF_TIME = -signal.SIGKILL
# A search may take this many times as long as the original's, if that is more than the limit.
SLACK = 3
# A search that is stopped after this many times the whole of the original's is taken not to end.
ENDLESS_FACTOR = 10
# The marks that switch.cpp leaves.
REACHED = 1
REACHED_AS_PLAIN = 2


@dataclass(frozen=True)
class Run:
    exit_code: int
    processor_seconds: float
    result: dict[str, object]

    @property
    def states(self) -> int:
        return int(str(self.result["states"]))


@dataclass(frozen=True)
class Scenario:
    path: Path
    original: Run
    reached: bytes  # By the number of each mutant.

    @property
    def name(self) -> str:
        return self.path.stem


@dataclass
class Fate:
    """What the scenarios that reach a mutant made of it."""

    killer: str = ""
    cause: str = ""
    verified: dict[str, int] = field(default_factory=dict)  # With the states of each.
    unfinished: list[str] = field(default_factory=list)
    is_plain: bool = False

    def __str__(self) -> str:
        if self.killer:
            return f"{self.killer}: {self.cause}"
        if self.verified or self.unfinished:
            return f"survives {len(self.verified)}, and {len(self.unfinished)} did not finish"
        return "is a plain access" if self.is_plain else "is never reached"


@dataclass(frozen=True)
class Checker:
    program: Path
    mutant_count: int
    time_limit: float

    def run(self, path: Path, variables: dict[str, str], seconds: float) -> Run:
        """The limit is on processor time, so that a busy machine changes no result."""
        command = [str(self.program), "run", str(path), "--memory-model", "rc11", "--jobs", "1",
                   "--memory-limit", "4G", "--json", "-"]
        for header in path.parent.glob("*.hpp"):
            command += ["--with", str(header)]
        with subprocess.Popen(command, env=os.environ | variables, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (math.ceil(seconds),) * 2)
            output = process.stdout.read() if process.stdout else b""
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        results = json.loads(output)["results"] if output else []
        return Run(process.returncode, usage.ru_utime + usage.ru_stime, (results or [{}])[0])

    def measure(self, path: Path) -> Scenario:
        """Runs a scenario on the original core, to learn its cost and what it reaches."""
        with tempfile.NamedTemporaryFile() as marks:
            marks.truncate(self.mutant_count)
            original = self.run(path, {"AQS_REACHED": marks.name}, 1000 * self.time_limit)
            return Scenario(path, original, marks.read())

    def attack(self, mutant: Mutant, scenarios: list[Scenario],
               budget: float = math.inf) -> Fate:
        """Tries those of the scenarios that reach the mutant, in order."""
        fate = Fate(is_plain=any(s.reached[mutant.number] & REACHED_AS_PLAIN for s in scenarios))
        for scenario in (s for s in scenarios if s.reached[mutant.number] & REACHED):
            if budget <= 0:
                fate.unfinished.append(scenario.name)
                continue
            run = self.run(scenario.path, {"AQS_MUTANT": str(mutant.number)},
                           max(self.time_limit, SLACK * scenario.original.processor_seconds))
            budget -= run.processor_seconds
            if cause := cause_of_death(mutant, run, scenario.original):
                return Fate(scenario.name, cause)
            if run.exit_code != 0:
                fate.unfinished.append(scenario.name)
            elif run.result["verdict"] == "verified":
                fate.verified[scenario.name] = run.states
        return fate


def cause_of_death(mutant: Mutant, run: Run, original: Run) -> str | None:
    if run.exit_code == 1:
        return str(run.result.get("kind", "the expected violation is gone"))
    if mutant.operator == "weaken":
        return None  # A weaker order adds states even if it is correct.
    if run.exit_code == REFUSED and run.result:
        return "refused"
    if run.exit_code == OUT_OF_TIME:
        is_slow = run.processor_seconds > ENDLESS_FACTOR * max(original.processor_seconds, 0.15)
        return "endless" if is_slow else None
    # A crash of the checker says nothing about the mutant.
    reason = str(run.result.get("reason"))
    is_ours = "internal error" in reason or "weak memory" in reason
    return "endless" if run.exit_code == INCONCLUSIVE and not is_ours else None


def is_meant_for(path: Path, mutant: Mutant) -> bool:
    """A slow scenario names the mutants that it is for."""
    only = re.search(r"^# Only for: (.*)", path.read_text(), re.MULTILINE)
    return only is None or (only.group(1) in mutant.name and mutant.operator != "weaken")


def scenario_files(root: Path) -> list[Path]:
    """Those of the catalogue that have no seeded fault, and those with classes of their own."""
    paths = [*root.glob("scenarios/catalogue/*/*/*.aqs"),
             *root.glob("scripts/mutation/scenarios/*.aqs")]
    return sorted(path for path in paths
                  if not re.search(r"^\s*fault\b", path.read_text(), re.MULTILINE))


def by_promise(scenarios: list[Scenario], favourites: set[str],
               kills: Counter[str]) -> list[Scenario]:
    """The favourites first, and then the cheapest for their kills."""
    return sorted(scenarios, key=lambda s: (s.name not in favourites,
                                            s.original.processor_seconds / (0.3 + kills[s.name])))
