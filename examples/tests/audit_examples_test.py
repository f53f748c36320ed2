"""The audit of each example on the hooks, and of its faulty twin."""

import unittest

from harness import ROOT, ScratchTest

EXAMPLES = [
    ("mutex.hpp", "Mutex", "mutex", "contract"),
    ("latch.hpp", "Latch", "latch", "lost-wakeup"),
    ("two_permit_lock.hpp", "TwoPermitLock", "semaphore", "lost-wakeup"),
]


class AuditExamplesTest(ScratchTest):
    def test_each_is_verified_and_its_twin_is_not(self):
        for file, name, contract, kind in EXAMPLES:
            with self.subTest(name):
                audit = ["audit", ROOT / "examples/hooks" / file, "--contract", contract, "--class"]
                verdicts = {result["verdict"] for result in self.results(*audit, name)}
                self.assertEqual(verdicts, {"verified"})
                self.assertEqual(self.results(*audit, "Faulty" + name, status=1)[-1]["kind"], kind)


if __name__ == "__main__":
    unittest.main()
