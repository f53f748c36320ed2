"""The soak catches every bug that is seeded in the engines."""

import unittest

import seeding
from harness import BUILD

SOAK = BUILD / "bin" / "aqs-soak-seeded"


def hunt(bug, name, count):
    family, seed = bug.first.split()
    return seeding.hunt(SOAK, name, "--only", family, "--seed", seed, "--count", str(count))


class SeededBugsTest(unittest.TestCase):
    def test_the_soak_catches_each_bug(self):
        for bug in seeding.all_bugs():
            with self.subTest(bug.name):
                # A change to the core or to a generator may move the first catch.
                self.assertIsNotNone(hunt(bug, bug.name, 300))

    def test_the_same_programs_agree_without_the_bugs(self):
        for bug in {bug.first: bug for bug in seeding.all_bugs()}.values():
            with self.subTest(bug.first):
                self.assertIsNone(hunt(bug, "", 1))

    def test_a_bug_whose_code_has_gone_is_an_error(self):
        bug = seeding.Bug("stale", "part", "a.cpp", "if («a  && b»)", "a")
        self.assertIn('("stale", (a), a &&\n b)', seeding.seeded("if (a &&\n b) {}", [bug]))
        with self.assertRaisesRegex(ValueError, "a.cpp has the code of stale 0 times"):
            seeding.seeded("if (a || b) {}", [bug])


if __name__ == "__main__":
    unittest.main()
