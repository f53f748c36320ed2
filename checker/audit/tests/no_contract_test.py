"""With no contract, a class is held to what it does one call at a time."""

import unittest

from harness import ROOT, ScratchTest

CLASSES = ROOT / "checker/audit/tests/classes"
WRAPPERS = CLASSES / "wrappers.hpp"
ELUSIVE = CLASSES / "elusive.hpp"
FAULTS = {"Future": "contract", "UpDownLatch": "lost-wakeup", "Limit": "lost-wakeup",
          "Doorbell": "lost-wakeup", "KeyedLock": "lost-wakeup", "Mailbox": "contract"}


class AuditTest(ScratchTest):
    def audit(self, header, name, *more, status=0):
        return self.results("audit", header, "--class", name, "--depth", "0", *more, status=status)

    def findings(self, header, name, *more):
        results = self.results("audit", header, "--class", name, *more, status=1)
        return [result for result in results if result["verdict"] == "violated"]


class FindingsTest(AuditTest):
    def test_a_fault_is_found_on_its_line_and_its_scenario_passes_once_it_is_mended(self):
        for name, kind in FAULTS.items():
            with self.subTest(name):
                found = self.findings(WRAPPERS, name, "-D", "FAULTY", "--out", "found")[0]
                self.assertEqual(found["kind"], kind)
                self.assertIn("// wrong", found["culprit"]["source"])
                self.assertEqual(self.read(found["client_file"]), found["client"])
                regression = ["run", found["client_file"], "--with", WRAPPERS]
                [again] = self.results(*regression, "-D", "FAULTY", status=1)
                self.assertEqual(again["kind"], kind)
                self.check(*regression)

    def test_the_client_is_a_smallest_one(self):
        found = self.findings(WRAPPERS, "UpDownLatch", "-D", "FAULTY")[0]
        self.assertEqual([call["text"] for call in found["calls"]], ["it.await()", "it.forget()"])

    def test_each_distinct_finding_is_reported_in_the_users_terms(self):
        found = {result["kind"]: result for result in self.findings(ELUSIVE, "TwoFaults")}
        self.assertEqual(set(found), {"contract", "data-race"})
        self.assertRegex(found["contract"]["explanation"], "next_ticket.*returns 0.*returns 1")

    def test_arguments_come_from_around_the_classes_constants(self):
        self.assertIn("add(17)", self.findings(ELUSIVE, "Batches")[0]["client"])

    def test_a_query_may_see_a_passing_value_but_not_a_torn_one(self):
        notes = self.audit(ELUSIVE, "Overshoots")[-1]["notes"]
        self.assertIn("count can give a result that no serial order explains", notes[0])
        self.assertIn("peek", self.findings(ELUSIVE, "EarlyPromise")[0]["client"])

    def test_a_wake_up_that_is_not_passed_on(self):
        for name in ["WakesOnlyWhenFull", "SwallowsANotice"]:
            with self.subTest(name):
                self.assertEqual(self.findings(ELUSIVE, name)[0]["kind"], "lost-wakeup")

    def test_a_method_that_spins_is_not_taken_for_an_unlock(self):
        self.assertEqual(self.findings(ELUSIVE, "SpinsUnderItsLock")[0]["kind"], "livelock")

    def test_a_method_that_clears_is_not_taken_for_an_unlock(self):
        found = self.findings(ELUSIVE, "ClearsInSilence")[0]
        self.assertEqual(found["kind"], "lost-wakeup")

    def test_clang_shows_the_same_line(self):
        self.environment["CXX"] = "clang++-19"
        self.assertIn("// wrong",
                      self.findings(WRAPPERS, "Limit", "-D", "FAULTY")[0]["culprit"]["source"])
        self.audit(WRAPPERS, "Limit")

    def test_waiters_are_interrupted(self):
        self.assertIn("interrupt ", self.findings(ELUSIVE, "ForgetsToLeave")[0]["client"])

    def test_a_saved_trace_replays(self):
        header = [WRAPPERS, "-D", "FAULTY"]
        found = self.findings(header[0], "Future", *header[1:], "--save-trace", "t.json")[0]
        [again] = self.results("replay", "t.json", "--with", *header, status=1)
        for field in ["kind", "trace", "explanation", "culprit"]:
            self.assertEqual(again[field], found[field])


class BoundsTest(AuditTest):
    def test_a_verdict_has_its_bounds_and_names_what_it_missed(self):
        results = self.audit(ELUSIVE, "Odometer")
        self.assertEqual({result["bounds"] for result in results}, {"on Odometer(), with drive()"})
        [missed] = [gap for gap in results[-1]["unreached"] if gap["extent"] == "line"]
        self.assertIn("// unreached", missed["source"])
        self.assertRegex(results[-1]["notes"][0], "^rename is skipped")
        self.assertIn("// unreached", self.check("audit", ELUSIVE, "--class", "Odometer").stdout)

    def test_the_methods_that_a_contract_does_not_call_are_named(self):
        results = self.audit(CLASSES / "unusual.hpp", "WorkerLock", "--contract", "mutex", status=1)
        self.assertRegex(results[-1]["notes"][0], "try_lock and unlock are skipped")

    def test_options_choose_the_objects_and_the_calls(self):
        for choice in (["--skip", "forget"], ["--method", "await", "--method", "count_down"]):
            first = self.audit(WRAPPERS, "UpDownLatch", "-D", "FAULTY", "--new", "2", *choice)[0]
            self.assertRegex(first["bounds"], r"^on UpDownLatch\(2\), with .*count_down")
            self.assertNotIn("forget", first["bounds"])

    def test_a_pair_is_an_assumption(self):
        first = self.audit(WRAPPERS, "UpDownLatch", "--pair", "count_up:count_down")[0]
        self.assertIn("a thread calls count_down only after its own count_up", first["assumptions"])

    def test_an_audit_that_is_cut_short_is_no_pass(self):
        results = self.audit(WRAPPERS, "Mailbox", "--time-limit", "1ms", status=3)
        self.assertIn("inconclusive", [result["verdict"] for result in results])

    def test_a_call_that_counts_for_ever_is_no_pass(self):
        first = self.audit(ELUSIVE, "CountsForEver", status=3)[0]
        self.assertRegex(first["reason"], "^bump goes on")

    def test_families_that_were_too_large_are_named(self):
        notes = self.results("audit", WRAPPERS, "--class", "Mailbox")[-1]["notes"]
        self.assertRegex("\n".join(notes), "Too large at this --depth.*four-race")

    def test_mistakes_in_options(self):
        for options, cause in [("--method gett", "no public method 'gett'.*'get'"),
                               ("--skip sett", "no public method 'sett'.*'set'"),
                               ("--pair set", "two methods"), ("--new 1,x", "expected integers"),
                               ("--new 1", "no public constructor that takes 1 number"),
                               ("--depth 13", "--depth"), ("--fair", "needs --contract"),
                               ("--engine relacy", "needs --contract"),
                               ("--contract mutex --method get", "do not go with")]:
            with self.subTest(options):
                error = self.check("audit", WRAPPERS, "--class", "Future", *options.split(),
                                   status=2).stderr
                self.assertRegex(error, cause)


class NoFalseAlarmTest(AuditTest):
    def test_the_repairs(self):
        for name in FAULTS:
            with self.subTest(name):
                self.audit(WRAPPERS, name)

    def test_unusual_classes(self):
        for name in ["BoundedSemaphore", "WorkerLock", "OneShot", "Turnstile"]:
            with self.subTest(name):
                self.audit(CLASSES / "unusual.hpp", name)

    def test_the_librarys_classes_fair_and_not(self):
        for name, fair in {"ReentrantLock": "(1)", "ReentrantReadWriteLock": "(1)",
                           "Semaphore": "(1, 1)", "CountDownLatch": "",
                           "CyclicBarrier": ""}.items():
            with self.subTest(name):
                first = self.audit(ROOT / "core/include/aqs/aqs.hpp", f"aqs::Basic{name}")[0]
                self.assertIn(name + fair, first["bounds"])


if __name__ == "__main__":
    unittest.main()
