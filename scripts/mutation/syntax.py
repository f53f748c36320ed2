"""Just enough C++ to find the statements of the core's functions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

CLOSERS = {"(": ")", "{": "}", "[": "]"}
NOT_FUNCTIONS = re.compile(r"requires|noexcept|static_assert|alignas|decltype|AQS_\w+")


@dataclass
class Statement:
    start: int
    end: int
    keyword: str = ""  # Empty for an expression or a declaration; "{" for a block.
    header: tuple[int, int] | None = None  # Inside the brackets after the keyword.
    children: list["Statement"] = field(default_factory=list)

    def walk(self) -> Iterator["Statement"]:
        yield self
        for child in self.children:
            yield from child.walk()


def mask(source: str) -> str:
    """The source with blanks for its comments, attributes and the insides of its strings."""

    def blank(match: re.Match[str]) -> str:
        text = match.group()
        return '"' + " " * (len(text) - 2) + '"' if text[0] == '"' else " " * len(text)

    return re.sub(r'//.*|"(?:[^"\\\n]|\\.)*"|\[\[.*?\]\]', blank, source)


def after_brackets(code: str, at: int) -> int:
    closer = CLOSERS[code[at]]
    at += 1
    while code[at] != closer:
        at = after_brackets(code, at) if code[at] in CLOSERS else at + 1
    return at + 1


def skip_blanks(code: str, at: int) -> int:
    while at < len(code) and code[at].isspace():
        at += 1
    return at


def word_at(code: str, at: int) -> str:
    match = re.compile(r"\w*").match(code, skip_blanks(code, at))
    return match.group() if match else ""


def parse_statement(code: str, at: int) -> Statement:
    start = at = skip_blanks(code, at)
    if code[at] == "{":
        block = Statement(start, after_brackets(code, at), "{")
        at += 1
        while code[skip_blanks(code, at)] != "}":
            block.children.append(parse_statement(code, at))
            at = block.children[-1].end
        return block
    keyword = word_at(code, at)
    if keyword in ("if", "while", "for", "switch", "catch", "do", "try"):
        return parse_control(code, start, keyword)
    while code[at] != ";":
        at = after_brackets(code, at) if code[at] in CLOSERS else at + 1
    return Statement(start, at + 1)


def parse_control(code: str, start: int, keyword: str) -> Statement:
    statement = Statement(start, start + len(keyword), keyword)

    def read_header() -> None:
        opening = code.index("(", statement.end)
        statement.end = after_brackets(code, opening)
        statement.header = (opening + 1, statement.end - 1)

    def read_child() -> None:
        statement.children.append(parse_statement(code, statement.end))
        statement.end = statement.children[-1].end

    if word_at(code, statement.end) == "constexpr":
        statement.keyword = "if constexpr"
    if keyword not in ("do", "try"):
        read_header()
    read_child()
    if keyword == "do":
        read_header()
        statement.end = code.index(";", statement.end) + 1
    if keyword == "if" and word_at(code, statement.end) == "else":
        statement.end = skip_blanks(code, statement.end) + len("else")
        read_child()
    while keyword == "try" and word_at(code, statement.end) == "catch":
        read_child()
    return statement


def functions(code: str) -> Iterator[tuple[str, Statement]]:
    """The name and the body of each function that is not constexpr, from masked source."""
    name = ""
    declaration = at = 0
    while at < len(code):
        if code[at] == "(":
            match = re.search(r"(operator\S*|[\w~]+)\s*$", code[declaration:at])
            if not name and match and not NOT_FUNCTIONS.fullmatch(match.group(1)):
                name = match.group(1)
            at = after_brackets(code, at)
        elif code[at] == "{" and name:
            end = after_brackets(code, at)
            is_initialiser = code[at - 1].isalnum() or code[at - 1] in "_>"
            if not is_initialiser and "constexpr" not in code[declaration:at]:
                yield name, parse_statement(code, at)
            at = end
            if not is_initialiser:
                name, declaration = "", end
        else:
            if code[at] in ";{}":
                name, declaration = "", at + 1
            at += 1
