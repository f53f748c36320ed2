"""Reads the fenced blocks of a Markdown page, and compares output with what a page shows."""

import re
import textwrap
from dataclasses import dataclass

FENCE = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|//) ((?:[\w.-]+/)*[\w.-]+\.\w+)\n")
# What differs between machines, or whenever an engine is tuned.
FIGURES = re.compile(r"\b\d+\.\d+ s\b|\b\d[\d,]* (?:state|execution)s?\b|\b\d\.\de-\d+\b")


@dataclass
class Block:
    line: int
    language: str
    text: str

    @property
    def file_name(self) -> str | None:
        """The name that the first line gives the block, as a comment."""
        match = FILE_NAME.match(self.text)
        return match[1] if match else None

    def session(self) -> list[tuple[str, str]]:
        """Each command of a console block, with the output under it."""
        pairs = []
        for part in re.split(r"^\$ ", self.text, flags=re.MULTILINE)[1:]:
            command, output = re.split(r"(?<!\\)\n", part, maxsplit=1)
            pairs.append((command, output))
        return pairs


def blocks_of(page: str) -> list[Block]:
    return [Block(page.count("\n", 0, match.start()) + 1, match[2], textwrap.dedent(match[3]))
            for match in FENCE.finditer(page)]


def shows(shown: str, output: str) -> bool:
    """Whether `output` is what a page has `shown`, in which "..." stands for anything."""
    def pattern_for(part: str) -> str:
        pieces = FIGURES.split(" ".join(part.split()))
        return f"(?:{FIGURES.pattern})".join(map(re.escape, pieces))

    patterns = [pattern_for(part) for part in shown.split("...")]
    patterns[0] = "^" + patterns[0]
    patterns[-1] += "$"
    text = " ".join(output.split())
    position = 0
    for pattern in patterns:
        match = re.compile(pattern).search(text, position)
        if match is None:
            return False
        position = match.end()
    return True
