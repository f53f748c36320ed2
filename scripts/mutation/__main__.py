"""Breaks the core in hundreds of small ways, and checks that the catalogue notices each.

Exits 1 if a mutant survives that scripts/mutation/survivors.toml does not explain, or if one that
weakens an order is neither killed nor verified. Those are recorded in orders.toml, beside it.
"""

import argparse
import dataclasses
import json
import math
import os
import sys
import tomllib
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mutation import orders, tree, trials
from mutation.schemata import Mutant
from mutation.trials import Fate

WORK = tree.ROOT / "build/mutate"
RECORD = WORK / "fates.json"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    parser.add_argument("words", nargs="*", help="only the mutants whose name has one of these")
    parser.add_argument("--list", action="store_true", help="print the mutants and stop")
    parser.add_argument("--scenarios", nargs="+", metavar="NAME", help="try only these")
    parser.add_argument("--resume", action="store_true", help="skip those tried before")
    parser.add_argument("--unfinished", action="store_true",
                        help="try again only the searches that orders.toml lists as unfinished")
    parser.add_argument("--skip-explained", action="store_true", help="do not try known survivors")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--time-limit", type=float, default=5, metavar="SECONDS",
                        help="least processor time for one scenario on one mutant (default: 5)")
    parser.add_argument("--budget", type=float, default=math.inf, metavar="SECONDS",
                        help="processor time after which a mutant has survived (default: none)")
    return parser.parse_args()


def read_explanations() -> dict[str, str]:
    """The verdict on each mutant that is known to survive."""
    groups = tomllib.loads((tree.HERE / "survivors.toml").read_text())["group"]
    return {name: group["verdict"] for group in groups for name in group["mutants"]}


def build_checker(files: dict[Path, bytes]) -> Path:
    print(f"Building the mutants in {WORK}", file=sys.stderr)
    tree.write_copy(WORK, files)
    return tree.build(WORK)


def measure_all(paths: list[Path], checker: trials.Checker, jobs: int) -> list[trials.Scenario]:
    with ThreadPoolExecutor(jobs) as pool:
        scenarios = list(pool.map(checker.measure, paths))
    for scenario in scenarios:
        if scenario.original.exit_code != 0:
            sys.exit(f"mutate: {scenario.name} does not pass with no mutant")
    return scenarios


def retry_unfinished(mutants: list[Mutant], checker: trials.Checker, jobs: int) -> None:
    """Updates orders.toml after each mutant, so that a long run may be stopped."""
    record = orders.read()
    left = {m.name: record.get(m.name, {}).get("unfinished", []) for m in mutants}
    scenarios = measure_all([path for path in trials.scenario_files(WORK)
                             if any(path.stem in names for names in left.values())], checker, jobs)
    scenarios.sort(key=lambda scenario: scenario.original.states)

    def attack(mutant: Mutant) -> Fate:
        return checker.attack(mutant, [s for s in scenarios if s.name in left[mutant.name]])

    pending = sorted((m for m in mutants if left[m.name]), key=lambda m: len(left[m.name]))
    with ThreadPoolExecutor(jobs) as pool:
        for mutant, fate in zip(pending, pool.map(attack, pending)):
            print(f"{mutant.name}  [{fate}]", file=sys.stderr, flush=True)
            record[mutant.name] = orders.evidence(fate, record[mutant.name])
            orders.write(record)


def attack_all(mutants: list[Mutant], checker: trials.Checker, fates: dict[str, Fate],
               arguments: argparse.Namespace) -> None:
    """Updates `fates`."""
    wanted = [path for path in trials.scenario_files(WORK)
              if path.stem in (arguments.scenarios or [path.stem])
              and any(trials.is_meant_for(path, mutant) for mutant in mutants)]
    scenarios = measure_all(wanted, checker, arguments.jobs)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        def attack(mutant: Mutant) -> Fate:
            # What killed this mutant last time, or its neighbours, will probably kill it too.
            past = {name: fate.killer for name, fate in fates.copy().items() if fate.killer}
            kin = mutant.name if mutant.name in past else mutant.name.partition(":")[0] + ":"
            favourites = {scenario for name, scenario in past.items() if name.startswith(kin)}
            meant = [each for each in scenarios if trials.is_meant_for(each.path, mutant)]
            order = trials.by_promise(meant, favourites, Counter(past.values()))
            fates[mutant.name] = checker.attack(mutant, order, arguments.budget)
            return fates[mutant.name]

        for mutant, fate in zip(mutants, pool.map(attack, mutants)):
            print(f"{mutant.name}  [{fate}]", file=sys.stderr, flush=True)
            RECORD.write_text(json.dumps(fates.copy(), default=dataclasses.asdict))


def verdict_on(mutant: Mutant, fate: Fate, explained: dict[str, str]) -> str:
    if fate.killer:
        return "killed"
    if mutant.operator == "weaken" and (fate.verified or fate.unfinished):
        return "verified" if fate.verified else "unexplained"
    return "plain" if fate.is_plain else explained.get(mutant.name, "unexplained")


def report(mutants: list[Mutant], found: dict[str, Fate], explained: dict[str, str]) -> bool:
    fates = {m.name: verdict_on(m, found.get(m.name, Fate()), explained) for m in mutants}
    for mutant in mutants:
        if fates[mutant.name] == "unexplained":
            print(f"{mutant.file}:{mutant.line}: survives: {mutant.name}")
        elif fates[mutant.name] == "killed" and mutant.name in explained:
            print(f"listed as a survivor, but killed by {found[mutant.name]}: {mutant.name}")
    for operator in [*sorted({mutant.operator for mutant in mutants}), "all"]:
        counts = Counter(fates[m.name] for m in mutants if operator in (m.operator, "all"))
        parts = ", ".join(f"{count} {fate}" for fate, count in counts.most_common())
        print(f"{operator:13} {counts.total():4} mutants: {parts}")
    return "unexplained" not in fates.values()


def main() -> int:
    arguments = parse_arguments()
    files, every_mutant = tree.mutated_files()
    mutants = [m for m in every_mutant if any(word in m.name for word in arguments.words or [""])]
    if not mutants:
        print("mutate: no mutant has such a name", file=sys.stderr)
        return 2
    if arguments.list:
        print("\n".join(mutant.name for mutant in mutants))
        return 0

    explained = read_explanations()
    for name in sorted(explained.keys() - {mutant.name for mutant in every_mutant}):
        print(f"listed as a survivor, but no longer a mutant: {name}")
    checker = trials.Checker(build_checker(files), len(every_mutant), arguments.time_limit)
    if arguments.unfinished:
        retry_unfinished(mutants, checker, arguments.jobs)
        return 0
    recorded = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    fates = {name: Fate(**fate) for name, fate in recorded.items()}
    pending = [m for m in mutants if not (arguments.resume and m.name in fates)
               and not (arguments.skip_explained and m.name in explained)]
    attack_all(pending, checker, fates, arguments)
    weakened = [m.name for m in every_mutant if m.operator == "weaken"]
    if not arguments.scenarios and {m.name for m in mutants} >= set(weakened):
        orders.write({name: orders.evidence(fates.get(name, Fate())) for name in weakened})
    return 0 if report(mutants, fates, explained) else 1


if __name__ == "__main__":
    sys.exit(main())
