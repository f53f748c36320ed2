"""Correct classes, usual or not, are verified by every check."""

import unittest

from harness import ROOT, ScratchTest

CORRECT = ROOT / "checker/audit/tests/classes/correct.hpp"
LIBRARY = ROOT / "core/include/aqs/aqs.hpp"


class NoFalseAlarmTest(ScratchTest):
    def verified_checks(self, header, name, contract, *more):
        results = self.results("audit", header, "--class", name, "--contract", contract,
                               "--depth", "0", *more)
        self.assertEqual({result["verdict"] for result in results}, {"verified"})
        self.assertEqual({result["engine"] for result in results}, {"states", "relacy"})
        return {result["scenario"].split("/")[1] for result in results}

    def test_our_lock(self):
        checks = self.verified_checks(CORRECT, "FairLock", "reentrant-mutex", "--fair")
        self.assertLessEqual({"reentry-condition", "queue-order", "four-threads"}, checks)

    def test_our_read_write_lock(self):
        self.verified_checks(CORRECT, "FairRwLock", "rwlock", "--fair")

    def test_our_semaphore(self):
        self.verified_checks(CORRECT, "FairSemaphore", "semaphore", "--fair")

    def test_our_latch(self):
        self.verified_checks(LIBRARY, "aqs::detail::LatchHooks", "latch")

    def test_state_in_an_atomic_of_its_own(self):
        self.verified_checks(CORRECT, "OwnAtomic", "mutex")

    def test_an_odd_encoding_and_needless_wake_ups(self):
        checks = self.verified_checks(CORRECT, "OddReentrant", "reentrant-mutex")
        self.assertNotIn("condition", checks)

    def test_state_on_the_heap(self):
        self.verified_checks(CORRECT, "HeapSemaphore", "semaphore")

    def test_a_release_that_wakes_only_when_it_must(self):
        self.verified_checks(CORRECT, "SparingRwLock", "rwlock")


if __name__ == "__main__":
    unittest.main()
