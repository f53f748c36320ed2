"""A class's code outside its hooks is followed too, and a thread's number is refused by name."""

import unittest

from harness import ROOT, ScratchTest

HEADER = ROOT / "checker/audit/tests/classes/per_thread.hpp"
TWO_LOCKERS = "thread t[2] { g.acquire(1); g.release(1) }"


class PerThreadTest(ScratchTest):
    def on_each_engine(self, declaration, threads, status):
        self.write("s.aqs", f"custom g({declaration})\n{threads}\n")
        runs = [self.check("run", "s.aqs", "--with", HEADER, "--engine", engine, status=status)
                for engine in ["states", "relacy"]]
        return [" ".join((run.stdout + run.stderr).split()) for run in runs]

    def test_a_lock_that_counts_in_private_storage_is_verified(self):
        results = self.results("audit", HEADER, "--class", "PrivateHolds",
                               "--contract", "reentrant-mutex", "--depth", "0")
        self.assertEqual({result["verdict"] for result in results}, {"verified"})

    def test_the_destructor_of_private_storage_is_checked(self):
        for output in self.on_each_engine("RacesAtThreadExit", TWO_LOCKERS, 1):
            self.assertRegex(output, "data-race.*departures")

    def test_an_exception_of_the_classes_own_is_no_crash(self):
        for amount, text in [(2, "one at a time"), (3, "no std::exception")]:
            call = f"g.acquire({amount})"
            self.on_each_engine("ThrowsItsOwn", "thread t[2] { try { %s } catch { } }" % call, 0)
            for output in self.on_each_engine("ThrowsItsOwn", "thread t { %s }" % call, 1):
                self.assertIn(text, output)

    def test_memory_that_cannot_be_followed_is_refused_by_name(self):
        for way, name in enumerate(["Layer::thread_private", "Layer::make", "Layer::make"], 1):
            for output in self.on_each_engine(f"UsesLayerMemory, {way}", TWO_LOCKERS, 2):
                self.assertIn(name, output)
        self.write("s.aqs", "custom g(UsesLayerMemory, 4)\n" + TWO_LOCKERS)
        refusal = self.check("run", "s.aqs", "--with", HEADER, status=2).stderr
        self.assertIn("thread_private", refusal)

    def test_hashing_or_ordering_threads_is_refused(self):
        for use, verb in [(1, "hashes"), (2, "orders")]:
            for output in self.on_each_engine(f"GoesByThreadNumber, {use}", TWO_LOCKERS, 2):
                self.assertRegex(output, rf"per_thread\.hpp:\d+: the code {verb} a ThreadId")


if __name__ == "__main__":
    unittest.main()
