"""Seeds the bugs of bugs.toml in copies of the engines' sources, and has the soak hunt them.

    seeding.py files                the sources that have a bug, for CMake
    seeding.py copy FILE COPY       FILE with its bugs, each chosen by $AQS_SEEDED_BUG
    seeding.py hunt SOAK [BUG...]   the first random program that shows each bug
"""

import os
import re
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SEEDS_HUNTED = 5_000

SWITCH = """#include <cstdlib>
#include <string_view>
#include <type_traits>
#define AQS_SEEDED(name, wrong, ...) \\
  ([] { static const char* const bug = std::getenv("AQS_SEEDED_BUG"); \\
        static const bool chosen = bug != nullptr && std::string_view(bug) == name; \\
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
    first: str = "scenario 1"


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


def hunt(soak: Path, bug: str, *options: str) -> str | None:
    """The soak's first disagreement with that bug seeded, such as "closure 7: states: ..."."""
    finished = subprocess.run([soak, "--first", "--no-shrink", *options],
                              env=dict(os.environ, AQS_SEEDED_BUG=bug), stdout=subprocess.PIPE,
                              encoding="utf-8")
    if finished.returncode not in (0, 1):
        raise RuntimeError(f"the soak ended with status {finished.returncode} on {bug}")
    return finished.stdout.removeprefix("# ").strip() if finished.returncode == 1 else None


def hunt_all(soak: Path, names: list[str]) -> int:
    known = [bug.name for bug in all_bugs()]
    for name in set(names) - set(known):
        raise ValueError(f"bugs.toml has no bug called {name}")
    escaped = 0
    for name in names or known:
        caught = hunt(soak, name, "--count", str(SEEDS_HUNTED))
        print(f"{name:36} {caught or 'NOT CAUGHT'}", flush=True)
        escaped += caught is None
    return 1 if escaped else 0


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
