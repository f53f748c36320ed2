"""Seeds the bugs of bugs.toml in copies of the engines' sources, and has the soak hunt them.

    seeding.py files                the sources that have a bug, for CMake
    seeding.py copy FILE COPY       FILE with its bugs, each on if $AQS_SEEDED_BUGS names it
    seeding.py hunt SOAK [BUG...]   a random program that shows each bug
"""

import itertools
import os
import re
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
FAMILIES = ("closure", "scenario", "litmus")
SEEDS_HUNTED = 5_000
SEEDS_AT_A_TIME = 100

SWITCH = """#include <cstdlib>
#include <cstring>
#include <type_traits>
#define AQS_SEEDED(name, wrong, ...) \\
  ([] { static const char* const bugs = std::getenv("AQS_SEEDED_BUGS"); \\
        static const bool chosen = bugs && std::strstr(bugs, "<" name ">"); \\
        return chosen; }() \\
   ? static_cast<std::decay_t<decltype(__VA_ARGS__)>>(wrong) : (__VA_ARGS__))
"""


@dataclass(frozen=True)
class Bug:
    name: str
    part: str
    file: str
    code: str
    wrong: str
    shown_by: str = "scenario 1"


def all_bugs() -> list[Bug]:
    table = tomllib.loads(Path(__file__).with_name("bugs.toml").read_text(encoding="utf-8"))
    return [Bug(name, **fields) for name, fields in table.items()]


def seeded(source: str, bugs: list[Bug]) -> str:
    """`source` with a switch around the expression of each bug. Line breaks need not match."""
    places = []
    for bug in bugs:
        pattern = r"\s+".join(map(re.escape, bug.code.split())).replace("«", "(").replace("»", ")")
        matches = list(re.finditer(pattern, source))
        if len(matches) != 1:
            raise ValueError(f"{bug.file} has the code of {bug.name} {len(matches)} times, not "
                             "once: correct it in bugs.toml")
        places.append((matches[0].span(1), bug))
    for (start, end), bug in sorted(places, key=lambda place: place[0], reverse=True):
        switch = f'AQS_SEEDED("{bug.name}", ({bug.wrong}), {source[start:end]})'
        source = source[:start] + switch + source[end:]
    return SWITCH + source


@dataclass(frozen=True)
class Catch:
    family: str
    seed: int
    how: str


def hunt(soak: Path, bugs: list[str], seed: int, count: int, family: str) -> Catch | None:
    """The soak's first disagreement, with those bugs seeded."""
    finished = subprocess.run(
        [soak, "--first", "--no-shrink", "--only", family, f"--seed={seed}", f"--count={count}"],
        env=dict(os.environ, AQS_SEEDED_BUGS="".join(f"<{bug}>" for bug in bugs)),
        stdout=subprocess.PIPE, encoding="utf-8")
    if finished.returncode == 0:
        return None
    caught = re.match(r"# (\w+) (\d+): (.*)", finished.stdout)
    if caught is None:
        raise RuntimeError(f"the soak ended with status {finished.returncode} on {bugs}")
    return Catch(caught[1], int(caught[2]), caught[3])


def hunt_all(soak: Path, names: list[str]) -> int:
    """To save time, seeds all the bugs together, and each alone only where the soak disagrees."""
    known = [bug.name for bug in all_bugs()]
    for name in set(names) - set(known):
        raise ValueError(f"bugs.toml has no bug called {name}")
    free = names or known
    for start, family in itertools.product(range(1, SEEDS_HUNTED, SEEDS_AT_A_TIME), FAMILIES):
        seed, end = start, start + SEEDS_AT_A_TIME
        while free and (lead := hunt(soak, free, seed, end - seed, family)):
            for name in list(free):
                if alone := hunt(soak, [name], lead.seed, 1, family):
                    print(f"{name:36} {family} {alone.seed}: {alone.how}", flush=True)
                    free.remove(name)
            seed = lead.seed + 1
    for name in free:
        print(f"{name:36} NOT CAUGHT")
    return 1 if free else 0


def main(arguments: list[str]) -> int:
    match arguments:
        case ["files"]:
            print(*sorted({bug.file for bug in all_bugs()}), sep=";", end="")
        case ["copy", file, copy]:
            bugs = [bug for bug in all_bugs() if bug.file == file]
            text = seeded((ROOT / file).read_text(encoding="utf-8"), bugs)
            target = Path(copy)
            target.parent.mkdir(parents=True, exist_ok=True)
            # Left alone, it need not be compiled again.
            if not target.exists() or target.read_text(encoding="utf-8") != text:
                target.write_text(text, encoding="utf-8")
        case ["hunt", soak, *names]:
            return hunt_all(Path(soak), names)
        case _:
            raise ValueError(__doc__)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (ValueError, RuntimeError) as error:
        print(f"seeding.py: {error}", file=sys.stderr)
        sys.exit(2)
