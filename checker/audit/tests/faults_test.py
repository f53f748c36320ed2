"""Each known way to get a hook wrong is found, and blamed on its line."""

import unittest

from harness import ROOT, ScratchTest

HEADER = ROOT / "checker/audit/tests/classes/faulty.hpp"

# The class, its contract, the kind of violation, and words of the explanation.
FAULTS = [
    ("TestThenSet", "mutex", "contract", "one compare-and-set"),
    ("ClearsOwnerLate", "mutex", "contract", "clear the owner before"),
    ("HalfFinished", "latch", "contract", "while the count was still"),
    ("ExclusiveLatch", "latch", "lost-wakeup", "wakes one waiter"),
    ("NeverReadsAgain", "semaphore", "livelock", "read the state again"),
    ("FreesAtFirstRelease", "reentrant-mutex", "contract", "only with the last hold"),
    ("WakesNobody", "mutex", "lost-wakeup", "should have returned true"),
    ("LastReaderWakesNobody", "rwlock", "lost-wakeup", "should have returned true"),
    ("LatchReturnsZero", "latch", "contract", "positive number"),
    ("GivesUp", "semaphore", "lost-wakeup", "gave up after a failed compare-and-set"),
    ("IgnoresTheQueue", "mutex --fair", "contract", "has_queued_predecessors"),
    ("RelaxedMember", "mutex", "data-race", "memory_order_acquire"),
    ("SpinLockOrders", "mutex", "lost-wakeup", "be seq_cst"),
    ("WeakUpdates", "mutex", "lost-wakeup", "be seq_cst"),
    ("WeakOnce", "mutex", "contract", "spuriously"),
    ("PlainFlag", "mutex", "data-race", "it.held_"),
    ("PlainOwner", "mutex", "data-race", "it.holder"),
    ("RacesOnItsHeap", "mutex", "data-race", "it.heap"),
    ("FollowsNull", "mutex", "memory", "null"),
    ("DividesByZero", "mutex", "memory", "crashes"),
    ("LoopsForEver", "mutex", "livelock", "never gets out"),
    ("Throws", "mutex", "exception", "busy"),
]


class FaultsTest(ScratchTest):
    def audit(self, name, contract, *more, header=HEADER, status=1):
        return self.results("audit", header, "--class", name, "--contract", *contract.split(),
                            *more, status=status)

    def test_each_fault_is_found_on_its_line(self):
        for name, contract, kind, words in FAULTS:
            with self.subTest(name):
                *earlier, broken = self.audit(name, contract)
                self.assertLessEqual({result["verdict"] for result in earlier}, {"verified"})
                self.assertEqual(broken["kind"], kind)
                self.assertIn(words, broken["explanation"])
                self.assertIn("// wrong", broken["culprit"]["source"])
                self.assertIn(broken["culprit"]["source"],
                              [step.get("source") for step in broken["trace"]])

    def test_generated_clients_find_what_is_wrong_only_for_some_calls(self):
        elusive = HEADER.with_name("elusive.hpp")
        for header, name, contract in [(HEADER, "RacyBulkRelease", "semaphore"),
                                       (HEADER, "BulkGivesUp", "semaphore"),
                                       (HEADER, "BulkWakesNobody", "semaphore"),
                                       (HEADER, "BulkBarges", "semaphore --fair"),
                                       (elusive, "Biased", "mutex"),
                                       (elusive, "Saturates", "reentrant-mutex"),
                                       (elusive, "HalfFair", "rwlock --fair"),
                                       (elusive, "RelaxedInPlenty", "semaphore"),
                                       (elusive, "ReentersOnlyAlone", "mutex")]:
            with self.subTest(name):
                found = self.audit(name, contract, header=header)[-1]
                [again] = self.results("run", found["client_file"], "--with", header, status=1)
                self.assertEqual(again["kind"], found["kind"])

    def test_the_states_engine_sees_a_relaxed_order_unless_told_not_to(self):
        self.assertEqual(self.audit("RelaxedMember", "mutex")[-1]["engine"], "states")
        under_sc = self.audit("RelaxedMember", "mutex", "--memory-model", "sc")
        self.assertEqual(under_sc[-1]["engine"], "relacy")

    def test_a_saved_trace_replays_only_with_the_header_named(self):
        for name, contract in [("TestThenSet", "mutex"), ("RelaxedMember", "mutex")]:
            with self.subTest(name):
                found = self.audit(name, contract, "--save-trace", "t.json")[-1]
                self.assertNotIn("faulty.hpp", self.read("t.json"))
                self.assertIn("--with", self.check("replay", "t.json", status=2).stderr)
                [again] = self.results("replay", "t.json", "--with", HEADER, status=1)
                for field in ["kind", "trace", "explanation", "culprit"]:
                    self.assertEqual(again[field], found[field])

    def test_an_audit_that_is_cut_short_is_no_pass(self):
        results = self.audit("IgnoresTheQueue", "mutex", "--time-limit", "1ms", status=3)
        self.assertIn("inconclusive", [result["verdict"] for result in results])


if __name__ == "__main__":
    unittest.main()
