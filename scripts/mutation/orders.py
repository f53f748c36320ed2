"""Keeps orders.toml: what became of each mutant that weakens an order."""

import json
import tomllib
from typing import Any

from mutation.tree import HERE
from mutation.trials import Fate

Evidence = dict[str, Any]

HEADING = """\
# What happens under RC11 when each atomic access of the core is made relaxed, one at a time.
# scripts/mutate writes this file. docs/reference/verified.md explains it.
"""
NAMED = 4
PATH = HERE / "orders.toml"


def evidence(fate: Fate, earlier: Evidence | None = None) -> Evidence:
    """`earlier` is from a run whose unfinished scenarios gave `fate`."""
    if fate.killer:
        return {"killed_by": fate.killer, "violation": fate.cause}
    if not fate.verified and not fate.unfinished and not earlier:
        return {"plain": fate.is_plain}
    earlier = earlier or {"verified": 0, "largest": []}
    largest = sorted(fate.verified, key=lambda name: (-fate.verified[name], name))
    unfinished = {"unfinished": sorted(fate.unfinished)} if fate.unfinished else {}
    return {"verified": len(largest) + earlier["verified"],
            "largest": (largest + earlier["largest"])[:NAMED], **unfinished}


def read() -> dict[str, Evidence]:
    return tomllib.loads(PATH.read_text())


def write(record: dict[str, Evidence]) -> None:
    lines = [HEADING]
    for name, found in record.items():
        fields = ", ".join(f"{key} = {json.dumps(value)}" for key, value in found.items())
        lines.append(f"{json.dumps(name)} = {{ {fields} }}")
    PATH.write_text("\n".join(lines) + "\n")
