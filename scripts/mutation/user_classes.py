"""The mutants of a user's class. Each is compiled by itself, as an audit would meet it."""

import re

from mutation.schemata import Mutant, Rewriter
from mutation.syntax import Statement, after_brackets

SWAP = re.compile(r"(\w+(?:\.|->))(compare_and_set_state|compare_exchange_\w+)\(")


class ClassRewriter(Rewriter):
    """Changes ops in the text, and also what hooks tell the queue."""

    def mutate_ops(self, body: Statement) -> None:
        for swap in SWAP.finditer(self.code, body.start, body.end):
            self.split(swap)
        for statement in body.walk():
            if not statement.keyword and self.code.startswith("return ", statement.start):
                self.stop_waking(statement.start + len("return "), statement.end - 1)

    def split(self, swap: re.Match[str]) -> None:
        end = after_brackets(self.code, swap.end() - 1)
        expected, _, desired = self.text(swap.end(), end - 1).partition(", ")
        of = swap.group(1)
        if swap.group(2) == "compare_and_set_state":
            apart = f"{of}state() == ({expected}) && ({of}set_state({desired}), true)"
        else:
            apart = (f"[&] {{ const auto was = {expected}; {expected} = {of}load(); "
                     f"return was == {expected} && ({of}store({desired}), true); }}()")
        switch = self.add("split", swap.start(), self.text(swap.start(), end))
        self.insertions += [(swap.start(), f"({switch} ? {apart} : "), (end, ")")]

    def stop_waking(self, start: int, end: int) -> None:
        result = self.text(start, end)
        if self.function.startswith("try_release") and result != "false":
            switch = self.add("wake nobody in place of", start, result)
            self.insert_first(start, "(")
            self.insertions.append((end, f") && !{switch}"))
        elif self.function == "try_acquire_shared" and result != "-1":
            switch = self.add("pass nothing on in place of", start, result)
            self.insert_first(start, f"std::min({switch} ? 0 : INT_MAX, (")
            self.insertions.append((end, "))"))


def mutants_of(name: str, header: str) -> dict[str, str]:
    """The text of the header for each mutant of the class `name`."""
    found = re.search(rf"^(?:class|struct) {name}\b.*?^}};", header, re.MULTILINE | re.DOTALL)
    if not found:
        raise KeyError(name)
    before, after = header[:found.start()], header[found.end():]
    mutants: list[Mutant] = []
    schema = ClassRewriter(name, found.group(), mutants).rewrite()

    def text_of(mutant: Mutant) -> str:
        chosen = schema.replace(f"aqs_mutant({mutant.number})", "true")
        return ("#include <algorithm>\n#include <climits>\n" + before
                + re.sub(r"aqs_mutant\(\d+\)", "false", chosen) + after)

    # Constructors are neither hooks nor wrappers, and FAULTY is a setting.
    return {mutant.name: text_of(mutant) for mutant in mutants
            if not re.search(r"^\w+ [A-Z]|FAULTY", mutant.name)}
