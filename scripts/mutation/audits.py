"""Breaks correct classes in small ways, and checks that `aqs-check audit` notices each.

Exits 1 if a mutant is not killed, and scripts/mutation/audits.toml does not say why.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from mutation.tree import HERE, ROOT
from mutation.user_classes import mutants_of

PATIENCE = "300s"
FATES = {0: "survives", 1: "killed", 3: "inconclusive"}  # By exit status.


@dataclass(frozen=True)
class Trial:
    name: str
    header: Path  # The audited one.
    changed: str  # The name of the file, in the same folder, that holds `text`.
    text: str
    arguments: list[str]

    def fate(self, program: Path) -> str:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(self.header.parent, folder, dirs_exist_ok=True)
            Path(folder, self.changed).write_text(self.text)
            for depth in ("0", "1"):
                audit = subprocess.run(
                    ["timeout", PATIENCE, program, "audit", self.header.name, "--jobs", "1",
                     *self.arguments, "--depth", depth],
                    cwd=folder, env=os.environ | {"AQS_CACHE_DIR": f"{folder}/cache"},
                    capture_output=True)
                fate = FATES.get(audit.returncode, f"no verdict (exit {audit.returncode})")
                if fate not in ("survives", "inconclusive"):  # A greater depth may kill those.
                    break
        return fate


def trials_of(name: str, entry: dict[str, str]) -> list[Trial]:
    header = ROOT / entry["header"]
    changed = header.with_name(entry.get("defined_in", header.name))
    arguments = ["--class", entry.get("audited_as", name), *entry.get("options", "").split()]
    return [Trial(mutant, header, changed.name, text, arguments)
            for mutant, text in mutants_of(name, changed.read_text()).items()]


def verdict_of(fate: str, listed: str | None) -> str:
    """The verdict that audits.toml lists, but only if the audit ended as that verdict says."""
    expected = "inconclusive" if listed == "endless" else "survives"
    return listed if listed and fate == expected else fate


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/mutate-audit", description=__doc__)
    parser.add_argument("program", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("words", nargs="*", help="only the mutants whose name has one of these")
    parser.add_argument("--list", action="store_true", help="print the mutants and stop")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_intermixed_args()

    record = tomllib.loads((HERE / "audits.toml").read_text())
    explained = {name: group["verdict"] for group in record["group"] for name in group["mutants"]}
    trials = [trial for name, entry in record["classes"].items() for trial in trials_of(name, entry)
              if any(word in trial.name for word in arguments.words or [""])]
    if not trials:
        parser.error("no mutant has such a name")
    if arguments.list:
        print("\n".join(trial.name for trial in trials))
        return 0

    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        fates = pool.map(partial(Trial.fate, program=arguments.program), trials)
        for trial, fate in zip(trials, fates):
            verdict = verdict_of(fate, explained.get(trial.name))
            counts[verdict] += 1
            print(f"{trial.name}  [{verdict}]", flush=True)
    print(f"{len(trials)} mutants:", ", ".join(f"{n} {fate}" for fate, n in counts.most_common()))
    return 0 if counts.keys() <= {"killed", *explained.values()} else 1


if __name__ == "__main__":
    sys.exit(main())
