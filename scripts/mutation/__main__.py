"""Breaks the core in hundreds of small ways, and checks that the catalogue notices each.

Exits 1 if a mutant survives that scripts/mutation/survivors.toml does not explain.
"""

import argparse
import json
import math
import os
import sys
import tomllib
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mutation import tree, trials
from mutation.schemata import Mutant

WORK = tree.ROOT / "build/mutate"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    parser.add_argument("words", nargs="*", help="only the mutants whose name has one of these")
    parser.add_argument("--list", action="store_true", help="print the mutants and stop")
    parser.add_argument("--scenarios", nargs="+", metavar="NAME", help="try only these")
    parser.add_argument("--resume", action="store_true", help="skip those killed before")
    parser.add_argument("--skip-explained", action="store_true", help="do not try known survivors")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--time-limit", type=float, default=5, metavar="SECONDS",
                        help="for one scenario on one mutant (default: 5)")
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


def attack_all(mutants: list[Mutant], checker: trials.Checker, killers: dict[str, str],
               arguments: argparse.Namespace) -> None:
    """Updates `killers`, which has the scenario that killed each mutant, and how."""
    engines = {trials.engine_for(mutant) for mutant in mutants}
    wanted = [(path, engine) for path, engine in trials.catalogue(WORK)
              if engine in engines and path.stem in (arguments.scenarios or [path.stem])]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        scenarios = list(pool.map(lambda pair: checker.measure(*pair), wanted))
        for scenario in scenarios:
            if scenario.original.exit_code not in (0, trials.INCONCLUSIVE):
                sys.exit(f"mutate: {scenario.name} fails on {scenario.engine} with no mutant")

        def attack(mutant: Mutant) -> None:
            # What killed this mutant last time, or its neighbours, will probably kill it too.
            kin = mutant.name if mutant.name in killers else mutant.name.partition(":")[0] + ":"
            past = {name: killer.partition(":")[0] for name, killer in killers.copy().items()}
            favourites = {scenario for name, scenario in past.items() if name.startswith(kin)}
            order = trials.candidates(mutant, scenarios, favourites, Counter(past.values()))
            killers.pop(mutant.name, None)
            if killer := checker.attack(mutant, order, arguments.budget):
                killers[mutant.name] = killer
            fate = killer or ("survives" if order else "is never reached")
            print(f"{mutant.name}  [{fate}]\n", end="", file=sys.stderr, flush=True)

        list(pool.map(attack, mutants))


def report(mutants: list[Mutant], killers: dict[str, str], explained: dict[str, str]) -> bool:
    fates = {m.name: "killed" if m.name in killers else explained.get(m.name, "unexplained")
             for m in mutants}
    for mutant in mutants:
        if fates[mutant.name] == "unexplained":
            print(f"{mutant.file}:{mutant.line}: survives: {mutant.name}")
        elif mutant.name in killers and mutant.name in explained:
            print(f"listed as a survivor, but killed by {killers[mutant.name]}: {mutant.name}")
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
    record = WORK / "killers.json"
    killers: dict[str, str] = json.loads(record.read_text()) if record.exists() else {}
    pending = [m for m in mutants if not (arguments.resume and m.name in killers)
               and not (arguments.skip_explained and m.name in explained)]
    try:
        attack_all(pending, checker, killers, arguments)
    finally:
        record.write_text(json.dumps(dict(killers), indent=1))
    return 0 if report(mutants, killers, explained) else 1


if __name__ == "__main__":
    sys.exit(main())
