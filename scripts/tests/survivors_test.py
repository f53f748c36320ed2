"""The records of what became of the mutants keep up with the core."""

import tomllib
import unittest

from harness import ROOT, ScratchTest


def record(name):
    return tomllib.loads((ROOT / "scripts/mutation" / name).read_text())


class Survivors(ScratchTest):
    def setUp(self):
        super().setUp()
        self.mutants = set(self.execute(ROOT / "scripts/mutate", "--list").stdout.splitlines())
        self.listed = {name for group in record("survivors.toml")["group"]
                       for name in group["mutants"]}

    def test_each_listed_survivor_is_a_mutant(self):
        self.assertEqual(self.listed - self.mutants, set())

    def test_each_order_in_the_core_has_been_tried(self):
        orders = record("orders.toml")
        self.assertEqual(set(orders), {name for name in self.mutants if ": weaken " in name})
        for name, fate in orders.items():
            self.assertTrue(any(fate.values()) or name in self.listed, name)
            self.assertNotEqual(fate.get("verified"), 0, name)


if __name__ == "__main__":
    unittest.main()
