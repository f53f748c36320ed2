"""The soak catches every bug that is seeded in the engines."""

import unittest

import seeding
from harness import BUILD

SOAK = BUILD / "bin" / "aqs-soak-seeded"


def hunt(names, program, count):
    family, seed = program.split()
    return seeding.hunt(SOAK, names, int(seed), count, family)


class SeededBugsTest(unittest.TestCase):
    def test_the_soak_catches_each_bug(self):
        for bug in seeding.all_bugs():
            with self.subTest(bug.name):
                # A change to the core or to a generator may move the catch to a later seed.
                self.assertIsNotNone(hunt([bug.name], bug.shown_by, 300))

    def test_the_same_programs_agree_without_the_bugs(self):
        for program in {bug.shown_by for bug in seeding.all_bugs()}:
            with self.subTest(program):
                self.assertIsNone(hunt([], program, 1))

    def test_a_bug_whose_code_has_gone_is_an_error(self):
        bug = seeding.Bug("stale", "part", "a.cpp", "if («a  && b»)", "a")
        self.assertIn('("stale", (a), a &&\n b)', seeding.seeded("if (a &&\n b) {}", [bug]))
        with self.assertRaisesRegex(ValueError, "a.cpp has the code of stale 0 times"):
            seeding.seeded("if (a || b) {}", [bug])


if __name__ == "__main__":
    unittest.main()
