"""`aqs-check run`, `list` and `replay`, as a user meets them."""

import json
import os
import unittest

from harness import ScratchTest
from samples import EXPECTED_HANG, GOOD, HANG, HUGE


def printed_command(finished):
    return finished.stdout.split("Reproduce: ")[1].splitlines()[0]


class ExitCodes(ScratchTest):
    def test_follow_the_expectation(self):
        for text, status in [(GOOD, 0), (EXPECTED_HANG, 0), (HANG, 1),
                             (HANG + "expect livelock", 1), (GOOD + "expect deadlock", 1)]:
            with self.subTest(text):
                self.check("run", "-", stdin=text, status=status)

    def test_a_limit_is_inconclusive_unless_something_else_failed(self):
        self.write("huge.aqs", HUGE + "expect deadlock")
        [result] = self.results("run", "huge.aqs", "--time-limit", "200ms", status=3)
        self.assertEqual((result["verdict"], result["as_expected"]), ("inconclusive", False))
        self.check("run", "huge.aqs", self.write("hang.aqs", HANG), "--time-limit", "1s", status=1)

    def test_a_bounded_search_passes_and_never_verifies(self):
        [result] = self.results("run", "lock-2", "--search", "bounded", "--bound", "1")
        self.assertEqual((result["engine"], result["verdict"]), ("relacy", "passed"))
        self.assertGreater(result["executions"], 1)


class MemoryModels(ScratchTest):
    def test_a_weak_race_under_sc_is_settled_by_the_option_that_it_names(self):
        command = ["run", "lock-2", "--fault", "weak-handshake"]
        [strong] = self.results(*command)
        self.assertNotIn("RC11", strong["memory_model"])
        self.assertEqual([sorted(place) for place in strong["weak_race"]],
                         [["file", "line", "source"]] * 2)
        [weak] = self.results(*command, "--memory-model", "rc11", status=1)
        self.assertEqual((weak["engine"], weak["kind"]), ("states", "lost-wakeup"))
        self.assertEqual({change["order"] for change in weak["stronger_orders"]}, {"seq_cst"})
        self.assertIn("--memory-model rc11", weak["reproduce"])

    def test_rc11_takes_over_a_scenario_that_is_otherwise_for_relacy(self):
        [result] = self.results("run", "weak-handshake", "--memory-model", "rc11")
        self.assertEqual((result["engine"], result["kind"]), ("states", "lost-wakeup"))

    def test_an_unknown_model_is_refused(self):
        finished = self.check("run", "lock-2", "--memory-model", "tso", status=2)
        self.assertIn("rc11", finished.stderr)


class BadInput(ScratchTest):
    def test_files_are_refused_by_name_before_any_search(self):
        self.write("huge.aqs", HUGE)
        for content, cause in [
                ("", "thread"), (bytes(range(256)) * 4, "binary"),
                ("lock m\nthread t { m.lok() }", ":2:14: .*did you mean 'lock'"),
                ("thread t { assert " + "(" * 200_000 + " }", "nest"),
                ("thread t[99999999999999999999] { }", ":1:10: "),
                ("custom g(Gate)\nthread t { g.acquire(1) }", "--with")]:
            with self.subTest(cause):
                self.write("bad.aqs", content)
                finished = self.check("run", "huge.aqs", "bad.aqs", "--json", "r.json", status=2)
                self.assertRegex(finished.stderr, "^bad.aqs")
                self.assertRegex(finished.stderr, cause)
                self.assertLess(len(finished.stderr), 1000)
                self.assertEqual(finished.stdout, "")
                self.assertEqual(sorted(os.listdir(self.folder)), ["bad.aqs", "huge.aqs"])

    def test_every_bad_input_is_named(self):
        (self.folder / "empty").mkdir()
        errors = self.check("run", "empty", "propogate", status=2).stderr
        self.assertIn("empty: this folder holds no .aqs file", errors)
        self.assertIn("did you mean 'propagate'?", errors)

    def test_usage_is_explained(self):
        for arguments, message in [
                ([], "Commands:"), (["rum"], "did you mean 'run'?"),
                (["run", "--jbos", "2"], "did you mean '--jobs'?"),
                (["run", "--jobs", "0"], "--jobs: expected a whole number from 1"),
                (["run", "--fault", "no-propogate"], "did you mean 'no-propagate'?"),
                (["run", "--json", "--verbose"], "--json: expected FILE"),
                (["run", ""], "expected SCENARIO"),
                (["run", "--engine", "states", "--search", "full"], "needs --engine relacy"),
                (["run", "lock-2", "--with", "nope.hpp"], "nope.hpp: No such file"),
                (["replay"], "TRACE is required"), (["replay", "a", "b"], "too many"),
                (["list", "no-such-word"], "nothing in the catalogue mentions")]:
            with self.subTest(arguments):
                self.assertIn(message, self.check(*arguments, status=2).stderr)


class Selection(ScratchTest):
    def names(self, *arguments):
        return [result["scenario"] for result in self.results("run", *arguments)]

    def test_a_folder_gives_each_scenario_once_in_order(self):
        for name in ("t/z.aqs", "t/sub/a.aqs", "t/a.aqs", "t/b.aqs"):
            self.write(name, GOOD)
        self.write("t/notes.txt", "no scenario")
        self.write("t/.#a.aqs", "an editor's lock")
        self.assertEqual(self.names("t", "./t/b.aqs"), ["t/a.aqs", "b", "t/sub/a.aqs", "z"])

    def test_shards_together_hold_every_scenario_once(self):
        for number in range(4):
            self.write(f"t/{number}.aqs", GOOD)
        whole = self.names("t", "lock-2")
        for count in (2, 3, 7):
            parts = [name for index in range(1, count + 1)
                     for name in self.names("t", "lock-2", "--shard", f"{index}/{count}")]
            self.assertCountEqual(parts, whole)

    def test_a_scenario_that_needs_relacy_gets_it(self):
        [result] = self.results("run", "weak-handshake")
        self.assertEqual((result["engine"], result["kind"]), ("relacy", "lost-wakeup"))

    def test_list_shows_everything_and_finds_a_bug_number(self):
        listing = self.check("list").stdout
        for name in ("lock-4", "park-without-retry", "reentrant-mutex"):
            self.assertIn(f"  {name} ", listing)
        self.assertEqual(self.check("list", "--names", "1493").stdout.split(),
                         ["read-to-write-upgrade", "read-to-write-upgrade-fixed"])

    def test_coverage_is_printed_and_written(self):
        finished = self.check("run", "lock-2", "--coverage", "--json", "-")
        self.assertIn("enqueue", finished.stderr)
        [result] = json.loads(finished.stdout)["results"]
        self.assertEqual({access["outcome"] for access in result["coverage"]},
                         {"performed", "swapped", "failed"})


class Reproducing(ScratchTest):
    def test_the_printed_command_shows_the_same_trace(self):
        for name in ("it's $(a) `b`; c.aqs", "-d.aqs", "line\nend.aqs"):
            with self.subTest(name):
                self.write(name, GOOD)
                first = self.check("run", "--fault", "park-without-retry", "--", name, status=1)
                again = self.execute("bash", "-c", printed_command(first), status=1)
                self.assertEqual(again.stdout.split("▼", 1)[1].replace("./-d", "-d"),
                                 first.stdout.split("▼", 1)[1].replace("./-d", "-d"))

    def test_a_saved_trace_replays_without_its_scenario(self):
        for engine in ("states", "relacy"):
            with self.subTest(engine):
                scenario = self.write("a.aqs", GOOD)
                [found] = self.results("run", "a.aqs", "--fault", "park-without-retry", "--engine",
                                       engine, "--save-trace", "a b.trace", status=1)
                scenario.unlink()
                replay = self.execute("bash", "-c", found["reproduce"] + " --json -", status=1)
                [again] = json.loads(replay.stdout)["results"]
                for field in ("scenario", "engine", "fault", "kind", "trace", "explanation"):
                    self.assertEqual(again[field], found[field])

    def test_one_file_gets_the_unexpected_violation(self):
        self.write("t/a.aqs", EXPECTED_HANG)
        self.write("t/b.aqs", HANG)
        self.write("t/c.aqs", HANG)
        for inputs, status, saved in [("t", 1, "b"), ("t/a.aqs", 0, "a")]:
            self.check("run", inputs, "--save-trace", "one.trace", status=status)
            self.assertEqual(self.results("replay", "one.trace", status=1)[0]["scenario"], saved)

    def test_a_folder_gets_every_violation(self):
        self.check("run", "lock-order", "lock-2", "lost-update", "--save-trace", "traces/")
        self.assertCountEqual(os.listdir(self.folder / "traces"),
                              ["lock-order.trace", "lost-update.trace"])

    def test_traces_keep_their_names_in_any_script_and_any_shard(self):
        files = {"замок": "замок", "锁": "锁", "قفل": "قفل", "a b": "a-b-2", "a-b": "a-b",
                 "a:b": "a-b-3", os.fsdecode(b"\xff\n"): "-xff-x0a",
                 "長" * 80 + "1": "長" * 74, "長" * 80 + "2": "長" * 74 + "-2"}
        for name in files:
            self.write(f"t/{name}.aqs", EXPECTED_HANG)
        for index in (1, 2, 3):
            self.check("run", "t", "--shard", f"{index}/3", "--save-trace", "traces/")
        self.assertCountEqual(os.listdir(self.folder / "traces"),
                              [f"{name}.trace" for name in files.values()])

    def test_a_schedule_that_no_longer_fits_is_no_pass(self):
        self.check("run", "lock-2", "--fault", "park-without-retry", "--save-trace", "a.trace",
                   status=1)
        self.write("a.trace", self.read("a.trace").replace("park-without-retry", "no-propagate"))
        self.assertRegex(self.check("replay", "a.trace", status=3).stdout, r"step \d+")

    def test_what_is_no_trace_is_refused(self):
        self.write("a.trace", GOOD)
        self.assertIn("a.trace", self.check("replay", "a.trace", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
