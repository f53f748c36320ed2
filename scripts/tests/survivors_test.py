"""The list of mutants that survive keeps up with the core."""

import tomllib
import unittest

from harness import ROOT, ScratchTest


class Survivors(ScratchTest):
    def test_each_listed_survivor_is_a_mutant(self):
        groups = tomllib.loads((ROOT / "scripts/mutation/survivors.toml").read_text())["group"]
        mutants = self.execute(ROOT / "scripts/mutate", "--list").stdout.splitlines()
        self.assertEqual({name for group in groups for name in group["mutants"]} - set(mutants),
                         set())


if __name__ == "__main__":
    unittest.main()
