"""Writes orders.toml: what became of each mutant that weakens an order."""

import json
from pathlib import Path

from mutation.trials import Fate

HEADING = """\
# What happens under RC11 when each atomic access of the core is made relaxed, one at a time.
# scripts/mutate writes this file. docs/reference/verified.md explains it.
"""
NAMED = 4


def evidence(fate: Fate) -> dict[str, object]:
    if fate.killer:
        return {"killed_by": fate.killer, "violation": fate.cause}
    if not fate.verified and not fate.unfinished:
        return {"plain": fate.is_plain}
    largest = sorted(fate.verified, key=lambda name: (-fate.verified[name], name))
    unfinished = {"unfinished": sorted(fate.unfinished)} if fate.unfinished else {}
    return {"verified": len(largest), "largest": largest[:NAMED], **unfinished}


def write(path: Path, fates: dict[str, Fate]) -> None:
    lines = [HEADING]
    for name, fate in fates.items():
        fields = ", ".join(f"{key} = {json.dumps(value)}" for key, value in evidence(fate).items())
        lines.append(f"{json.dumps(name)} = {{ {fields} }}")
    path.write_text("\n".join(lines) + "\n")
