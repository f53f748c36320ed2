"""Rewrites a header so that it holds all of its mutants, each behind `aqs_mutant(number)`.

One build then serves them all (Untch, Offutt and Harrold, "Mutation Analysis Using Mutant
Schemata", 1993). Lines keep their numbers. Mutants of a single op need no rewriting: switch.cpp
changes the op on its way to the engine.
"""

import re
from collections import Counter
from dataclasses import dataclass

from mutation.syntax import Statement, after_brackets, functions, mask

ACCESS = re.compile(
    r"(?:\.|->)(load|load_with|peek|borrow|holds|state|owner|store|set_state|set_owner"
    r"|set_held_state|exchange|drop|fetch_\w+)\("
    r"|\b(compare_and_set\w*|compare_exchange\w*)(?:<Layer>)?\("
)
LOADS = ("load", "load_with", "peek", "borrow", "holds", "state")
# `Notes` only tells ThreadSanitizer what happens.
NO_EFFECT = r"static_assert|Layer::relax|Notes::"
CALL = re.compile(rf"(?!return\b|throw\b|raise\b|{NO_EFFECT})[\w:.>\[\]-]+(<.*>)?\(")
DECLARATION = re.compile(r"(?:const )?([\w:<>]+)&? (\w+) = (.*);", re.DOTALL)
LEAVES = re.compile(r"\b(return|continue|break|throw|raise)\b")


@dataclass(frozen=True)
class Mutant:
    number: int
    name: str  # It has no line number, so that it survives edits elsewhere.
    file: str
    line: int
    operator: str
    ops: str = ""  # For a mutant of the ops on its line, which: "load", "write" or "cas".


class Rewriter:
    def __init__(self, file: str, source: str, mutants: list[Mutant]) -> None:
        self.file = file
        self.source = source
        self.code = mask(source)
        self.mutants = mutants
        self.function = ""
        self.namesakes: Counter[str] = Counter()
        self.insertions: list[tuple[int, str]] = []

    def rewrite(self) -> str:
        """Adds the header's mutants to the list, and returns its new text."""
        for self.function, body in functions(self.code):
            self.mutate_ops(body)
            self.mutate(body, [])
        text = self.source
        for at, insertion in reversed(sorted(self.insertions, key=lambda edit: edit[0])):
            text = text[:at] + insertion + text[at:]
        return text

    def text(self, start: int, end: int) -> str:
        return " ".join(self.code[start:end].split())

    def add(self, operator: str, at: int, subject: str, ops: str = "") -> str:
        name = f"{self.file.rsplit('/', 1)[-1]} {self.function}: {operator} {subject}"
        self.namesakes[name] += 1
        if self.namesakes[name] > 1:
            name += f" #{self.namesakes[name]}"
        line = self.code.count("\n", 0, at) + 1
        self.mutants.append(Mutant(len(self.mutants), name, self.file, line, operator, ops))
        return f"aqs_mutant({len(self.mutants) - 1})"

    def mutate_ops(self, body: Statement) -> None:
        seen: set[tuple[int, str]] = set()
        for access in ACCESS.finditer(self.code, body.start, body.end):
            method = access.group(1) or access.group(2)
            ops = "cas" if access.group(2) else "load" if method in LOADS else "write"
            end = after_brackets(self.code, access.end() - 1)
            arguments = self.text(access.end(), end - 1)
            place = (self.code.count("\n", 0, access.start()), ops)
            if arguments.endswith("site") or place in seen:
                continue
            seen.add(place)
            receiver = re.search(r"(?:[\w.\]\[]|->)*$", self.code[body.start:access.start()])
            subject = (receiver.group() if receiver else "") + self.text(access.start(), end)
            if ops == "cas":
                self.add("cas-to-store", access.start(), subject, ops)
            if "relaxed" not in arguments and not method.endswith("owner"):
                self.add("weaken", access.start(), subject, ops)

    def mutate(self, statement: Statement, skip_when: list[str]) -> None:
        """`skip_when` has the mutants that run the statement earlier."""
        text = self.text(statement.start, statement.end)
        if not statement.keyword and self.is_call(text):
            skips = [*skip_when, self.add("drop", statement.start, text[:-1])]
            self.insertions.append((statement.start, f"{{ if (!({' || '.join(skips)})) "))
            self.insertions.append((statement.end, " }"))
        if statement.header and statement.keyword in ("if", "while", "do", "for"):
            self.negate(statement.keyword, *statement.header)
        for before, child in zip([None, *statement.children], statement.children):
            self.mutate(child, self.swap(before, child) if statement.keyword == "{" else [])

    @staticmethod
    def is_call(text: str) -> bool:
        return bool(CALL.match(text)) and text.endswith(");") and " = " not in text

    def negate(self, keyword: str, start: int, end: int) -> None:
        parts = self.code[start:end].split(";")
        if len(parts) > 1:
            start += len(parts[0]) + 1
            end = start + len(parts[1])
        condition = self.text(start, end)
        is_range_for = keyword == "for" and len(parts) == 1
        # Whether there is a collector is a property of the layer, not a decision of the algorithm.
        is_setting = re.fullmatch(r"!?Layer::collects_garbage\(\)|Notes::.*", condition)
        if not condition or is_range_for or is_setting or " = " in condition:
            return
        switch = self.add("negate", start, condition)
        self.insertions += [(start, f"{switch} != static_cast<bool>("), (end, ")")]

    def swap(self, first: Statement | None, second: Statement) -> list[str]:
        """Lets `second` run before `first`, if both do shared work and that still compiles."""
        if first is None or second.keyword or first.keyword not in ("", "if"):
            return []
        earlier, later = self.text(first.start, first.end), self.text(second.start, second.end)
        declared = set(re.findall(r"(\w+)(?: = |\(|\{)", earlier.partition(" ")[2]))
        is_declaration = not first.keyword and not self.is_call(earlier)
        if is_declaration and declared & set(re.findall(r"(?<![.>\w])\w+", later)):
            return []
        shares = all(ACCESS.search(text) or self.is_call(text) for text in (earlier, later))
        if not shares or LEAVES.search(earlier) or '"' in later:
            return []
        subject = f"{earlier} {later[:-1]}"
        if self.is_call(later):
            switch = self.add("swap", first.start, subject)
            self.insert_first(first.start, f"if ({switch}) {{ {later} }} ")
            return [switch]
        declaration = DECLARATION.fullmatch(self.code, second.start, second.end)
        if declaration and declaration.group(1) != "auto":
            switch = self.add("swap", first.start, subject)
            type_name, value = declaration.group(1), self.text(*declaration.span(3))
            early = f"early_{len(self.mutants)}"
            self.insert_first(
                first.start, f"{type_name} {early}{{}}; if ({switch}) {early} = {value}; ")
            self.insertions += [(declaration.start(3), f"{switch} ? {early} : {type_name}("),
                                (declaration.end(3), ")")]
        return []

    def insert_first(self, at: int, text: str) -> None:
        """Goes before what the statement at `at` has been wrapped in."""
        self.insertions.insert(0, (at, text))
