"""Makes and builds the copy of the project whose core holds every mutant."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from mutation.schemata import Mutant, Rewriter

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
FOLDERS = ("core", "models", "scenarios", "checker", "reports", "scripts", "examples", "docs")
# The rest of the core is the real layer, and public classes that only pass calls on.
ALGORITHM = ("queue/*.hpp", "hooks/*.hpp", "reclaim/*.hpp", "synchronizer.hpp")


def mutated_files() -> tuple[dict[Path, bytes], list[Mutant]]:
    """What differs in the copy, by path from its root."""
    mutants: list[Mutant] = []
    texts: dict[str, str] = {}
    for pattern in ALGORITHM:
        for header in sorted((ROOT / "core/include/aqs").glob(pattern)):
            name = str(header.relative_to(ROOT))
            texts[name] = Rewriter(name, header.read_text(), mutants).rewrite()

    texts["core/include/aqs/mutation_switch.hpp"] = (HERE / "switch.hpp").read_text()
    include = '#include "aqs/mutation_switch.hpp"\n'
    for name, text in texts.items():
        if "aqs_mutant(" in text and "switch" not in name:
            texts[name] = text.replace("#pragma once\n\n", "#pragma once\n" + include, 1)
    table = "\n".join(
        f'    {{"{m.file}", {m.line}, "{m.operator}", "{m.ops}"}},' for m in mutants)
    template = (HERE / "switch.cpp.in").read_text()
    texts["models/layer/mutation_switch.cpp"] = template.replace("@MUTANTS@", table)

    cells = (ROOT / "models/layer/cells.cpp").read_text()
    if cells.count("return perform(op);") != 1:
        sys.exit("mutate: access_cell in models/layer/cells.cpp no longer ends in perform(op)")
    texts["models/layer/cells.cpp"] = include + cells.replace(
        "return perform(op);", "return aqs_perform_mutated(op);")
    return {Path(name): text.encode() for name, text in texts.items()}, mutants


def write_copy(copy: Path, changed: dict[Path, bytes]) -> None:
    """Leaves unchanged files alone, so that a second build is quick."""
    paths = [path for path in ROOT.iterdir() if path.is_file() and path.name != ".git"]
    paths += [path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.is_file()]
    files = {path.relative_to(ROOT): path.read_bytes() for path in paths} | changed
    for name, content in files.items():
        target = copy / name
        if not target.exists() or target.read_bytes() != content:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
    for folder in FOLDERS:
        for stale in (copy / folder).rglob("*"):
            if stale.is_file() and stale.relative_to(copy) not in files:
                stale.unlink()


def build(copy: Path) -> Path:
    """Returns the mutated aqs-check."""
    folder = copy / "build"
    generator = ["-G", "Ninja"] if shutil.which("ninja") else []
    commands = [["cmake", "--build", str(folder), "--target", "aqs-check",
                 "--parallel", str(os.cpu_count() or 1)]]
    if not (folder / "CMakeCache.txt").exists():
        commands.insert(0, ["cmake", "-S", str(copy), "-B", str(folder), *generator])
    for command in commands:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if done.returncode != 0:
            sys.exit(f"{done.stdout}\nmutate: the mutated copy in {copy} does not build")
    return folder / "bin/aqs-check"
