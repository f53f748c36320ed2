"""A scenario calls a custom object's own methods, and can have it audited."""

import unittest

from harness import ROOT, ScratchTest

CLASSES = ROOT / "checker/audit/tests/classes"
SEQUENCE = """#include <aqs/aqs.hpp>
template <class Layer>
struct Sequence : aqs::LongSynchronizer<Sequence<Layer>, Layer> {
  int try_acquire_shared(std::int64_t wanted) { return this->state() >= wanted ? 1 : -1; }
  bool try_release_shared(std::int64_t reached) { return this->set_state(reached), true; }
};
"""


class OwnMethodsTest(ScratchTest):
    def run_text(self, text, *more, header=CLASSES / "wrappers.hpp", status=0):
        finished = self.check("run", "-", "--with", header, *more, stdin=text, status=status)
        return finished.stdout + finished.stderr

    def test_results_can_be_asserted_on_each_engine(self):
        text = "custom f(Future)\nthread s { f.set(7) }\nthread g { assert f.get() == 7 }"
        for engine in ["states", "relacy"]:
            self.run_text(text, "--engine", engine)
            self.assertIn("assertion",
                          self.run_text(text, "--engine", engine, "-D", "FAULTY", status=1))

    def test_a_state_of_64_bits(self):
        text = ("custom s(Sequence)\nthread w { s.release_shared(%d) }\n"
                "thread r { s.acquire_shared(5000000000); assert s.state() - 1 == 5999999999 }")
        header = self.write("sequence.hpp", SEQUENCE)
        self.run_text(text % 6_000_000_000, header=header)
        self.assertIn("deadlock", self.run_text(text % (6_000_000_000 - 2**32), header=header,
                                                status=1))

    def test_an_audited_object_needs_no_assertion(self):
        text = "custom f(Future)\n%s\nthread s { f.set(7) }\nthread g { f.get() }"
        self.run_text(text % "", "-D", "FAULTY")
        self.assertIn("contract", self.run_text(text % "audit f", "-D", "FAULTY", status=1))

    def test_mistakes_name_their_place(self):
        for text, cause in [
                ("thread t { f.gett() }", "no public method 'gett'.*'get'"),
                ("thread t { f.set() }", "'set' takes 1 argument"),
                ("lock m; audit m; thread t { }", "only a custom object"),
                ("audit g; thread t { }", "'g'"),
                ("audit f as mutx; thread t { }", "mutex"),
                ("audit f; thread t[7] { f.get() }", "too many threads"),
                ("audit f; int x; thread t { f.set(x) }", "constant|number")]:
            with self.subTest(text):
                self.assertRegex(self.run_text(f"custom f(Future)\n{text}", status=2),
                                 rf":2:\d+: .*({cause})")

    def test_a_contract_refuses_the_calls_that_it_cannot_judge(self):
        for permits, call, cause in [(1, "lock()", "own methods"),
                                     (1, "acquire_shared(4294967297)", "amounts from 0 to"),
                                     (1, "release_shared(-1)", "amounts from 0 to"),
                                     (2_000_000, "acquire_shared(1)", "starts with 0 to")]:
            with self.subTest(call):
                text = (f"custom g(TwoPermitLock, {permits})\naudit g as semaphore\n"
                        f"thread t {{ g.{call} }}")
                error = self.run_text(text, header=ROOT / "examples/hooks/two_permit_lock.hpp",
                                      status=2)
                self.assertRegex(error, rf":2:\d+: .*{cause}")

    def test_the_relacy_engine_gives_an_audited_scenario_no_pass(self):
        text = "custom f(Future)\naudit f\nthread s { f.set(7) }\nthread g { f.get() }"
        self.assertIn("states", self.run_text(text, "--engine", "relacy", status=2))


if __name__ == "__main__":
    unittest.main()
