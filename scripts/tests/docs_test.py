"""Runs what README.md and docs/ show.

Each page has a folder of its own. A block whose first line is a comment with a file's name is
saved there. The commands of `console` blocks must print what is shown under them; an `aqs` block
that no command names must be as it expects; a `cpp` block must build against the installed package,
and succeed if it is a program or a test.
"""

import re
import shlex
import unittest

from harness import BUILD, PROGRAM, ROOT, ScratchTest, cached
from manual import Block, blocks_of, shows

PAGES = [*ROOT.glob("README.md"), *sorted((ROOT / "docs").rglob("*.md"))]
SEPARATOR = "\x1e"
PROJECT = """cmake_minimum_required(VERSION 3.25)
project(snippets CXX)
find_package(aqs REQUIRED)
find_package(GTest REQUIRED)
add_compile_options(-Wall -Wextra -Werror)
enable_testing()
"""


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def target_for(block, name, file):
    is_test = "gtest/" in block.text or "gmock/" in block.text
    libraries = "aqs::checker" if "<aqs/check" in block.text else "aqs::core"
    if is_test:
        libraries += " GTest::gmock GTest::gtest_main"
    if is_test or re.search(r"\bint main\(", block.text):
        target = f"add_executable({name} {file})\nadd_test(NAME {name} COMMAND {name})\n"
    else:
        target = f"add_library({name} OBJECT {file})\n"
    return target + f"target_link_libraries({name} {libraries})\n"


class Docs(ScratchTest):
    def lay_out(self, folder):
        """Makes `folder` look like a checkout that has been built."""
        self.write(f"{folder}/scripts/run",
                   '#!/bin/sh\n[ $# -gt 0 ] || set -- run\nexec build/bin/aqs-check "$@"\n'
                   ).chmod(0o755)
        for name, target in [("build", BUILD), ("examples", ROOT / "examples"),
                             ("scenarios", ROOT / "scenarios")]:
            (self.folder / folder / name).symlink_to(target)

    def run_session(self, block, folder):
        session = block.session()
        self.assertTrue(session, "a console block needs a line that starts with '$ '")
        script = "exec 2>&1\n" + "".join(
            f"{command}\nstatus=$?; printf '{SEPARATOR}%s{SEPARATOR}' $status; (exit $status)\n"
            for command, _ in session)
        finished = self.execute("bash", "-c", script, inside=folder, status=None)
        parts = finished.stdout.split(SEPARATOR)
        self.assertEqual(len(parts), 2 * len(session) + 1, parts)
        for (command, shown), output, status in zip(session, parts[::2], parts[1::2]):
            fits = shows(shown, output) if shown.strip() else status in ("0", "1")
            self.assertTrue(fits, f"$ {command}\nexited with {status}, and printed:\n{output}")

    def test_commands_and_scenarios(self):
        self.environment["PATH"] = f"{PROGRAM.parent}:{self.environment['PATH']}"
        for page in PAGES:
            self.lay_out(page.stem)
            blocks = blocks_of(page.read_text())
            sessions = "".join(block.text for block in blocks if block.language == "console")
            for block in blocks:
                with self.subTest(f"{page.name}:{block.line}"):
                    if block.file_name:
                        self.write(f"{page.stem}/{block.file_name}", block.text)
                    if block.language == "console":
                        self.run_session(block, page.stem)
                    elif block.language == "aqs" and not (block.file_name
                                                          and block.file_name in sessions):
                        self.check("run", "-", stdin=block.text)

    def test_cpp(self):
        self.execute("cmake", "--install", BUILD, "--prefix", "prefix")
        project = PROJECT
        for page in PAGES:
            for block in blocks_of(page.read_text()):
                if block.language != "cpp":
                    continue
                name = f"{page.stem}-{block.line}"
                file = f"{page.stem}/{name}.cpp"
                source = block.text
                if block.file_name:
                    self.write(f"{page.stem}/{block.file_name}", source)
                    source = f'#include "{block.file_name}"\n'
                self.write(file, source)
                project += target_for(block, name, file)
        self.write("CMakeLists.txt", project)
        self.execute("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={self.folder}/prefix",
                     f"-DCMAKE_CXX_COMPILER={cached('CMAKE_CXX_COMPILER')}")
        self.execute("cmake", "--build", "out", "--parallel", "2")
        self.execute("ctest", "--test-dir", "out", "--output-on-failure", "--timeout", "120")

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
            for path, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", prose):
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))

    def test_a_page_that_lies_fails(self):
        program = shlex.quote(str(PROGRAM))
        self.run_session(Block(1, "console", "$ false\n$ echo $? 0.5 s\n1   9.99 s\n"), ".")
        for lie in (f"$ {program} run lock-2\nviolated ...\n", f"$ {program} run --no-such\n"):
            with self.assertRaises(AssertionError):
                self.run_session(Block(1, "console", lie), ".")


if __name__ == "__main__":
    unittest.main()
