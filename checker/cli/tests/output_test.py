"""Where the output goes: files, pipes and terminals, also when a run is interrupted."""

import json
import os
import pty
import signal
import stat
import subprocess
import unittest
from xml.etree import ElementTree

from harness import PROGRAM, ScratchTest
from samples import GOOD, HANG, HUGE


class Files(ScratchTest):
    def test_a_path_that_cannot_be_written_stops_the_run_before_it_starts(self):
        self.write("huge.aqs", HUGE)
        for option in ("--json", "--junit", "--sarif", "--html", "--save-trace"):
            for path in ("missing/report", "huge.aqs/report"):
                finished = self.check("run", "huge.aqs", option, path, status=2)
                self.assertIn(f"cannot write {path}: ", finished.stderr)
        self.assertIn("directory", self.check("run", "huge.aqs", "--json", ".", status=2).stderr)

    def test_no_output_replaces_an_input_or_another_output(self):
        self.write("t/a.aqs", GOOD)
        for options in (["--json", "./t/a.aqs"], ["--json", "r", "--junit", "t/../r"],
                        ["--json", "-", "--sarif", "-"]):
            self.assertIn("it is also", self.check("run", "t", *options, status=2).stderr)
        self.assertEqual(self.read("t/a.aqs"), GOOD)

    def test_a_write_that_fails_leaves_the_old_file_and_the_other_reports(self):
        self.write("page.html", "old")
        script = 'trap "" XFSZ; ulimit -f 8; exec "$0" run lock-2 --html page.html --json r.json'
        self.assertIn("cannot write page.html", self.execute("sh", "-c", script, PROGRAM,
                                                             status=2).stderr)
        self.assertEqual(self.read("page.html"), "old")
        self.assertEqual(json.loads(self.read("r.json"))["format"], 1)
        self.assertCountEqual(os.listdir(self.folder), ["page.html", "r.json"])

    def test_a_link_is_followed_and_a_mode_is_kept(self):
        self.write("real.json", "old").chmod(0o640)
        (self.folder / "link.json").symlink_to("real.json")
        self.check("run", "lock-2", "--json", "link.json")
        self.assertEqual(json.loads(self.read("real.json"))["format"], 1)
        self.assertEqual(stat.S_IMODE((self.folder / "real.json").stat().st_mode), 0o640)

    def test_a_pipe_is_written_to_and_not_replaced(self):
        finished = self.execute("bash", "-c", '"$0" run lock-2 --junit >(cat >&2)', PROGRAM)
        self.assertEqual(ElementTree.fromstring(finished.stderr).get("tests"), "1")

    def test_a_log_behind_a_descriptor_is_added_to(self):
        self.write("log", "earlier\n")
        self.execute("sh", "-c", '"$0" run lock-2 --junit /dev/stderr 2>>log', PROGRAM)
        self.assertRegex(self.read("log"), r"^earlier\n<\?xml")

    def test_a_report_has_standard_output_to_itself(self):
        finished = self.check("run", "lock-order", "--json", "-")
        self.assertEqual(len(json.loads(finished.stdout)["results"]), 1)
        self.assertIn("deadlock, as expected", finished.stderr)

    def test_a_reader_that_leaves_costs_no_report(self):
        self.execute("bash", "-c", '"$0" run lock-2 lock-3 --json r.json | true', PROGRAM)
        self.assertEqual(len(json.loads(self.read("r.json"))["results"]), 2)


class Signals(ScratchTest):
    def test_the_results_so_far_are_written(self):
        inputs = [self.write("a.aqs", GOOD), self.write("b.aqs", HUGE), self.write("c.aqs", HANG)]
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.subTest(number), subprocess.Popen(
                    [PROGRAM, "run", *inputs, "--time-limit", "60s", "--json", "r.json"],
                    cwd=self.folder, stdout=subprocess.PIPE) as process:
                self.assertIn(b"verified", process.stdout.readline())
                process.send_signal(number)
                process.send_signal(number)
                self.assertEqual(process.wait(), 3)
                results = json.loads(self.read("r.json"))["results"]
                self.assertEqual([result["verdict"] for result in results],
                                 ["verified", "inconclusive", "inconclusive"])
                self.assertIn("signal", results[1]["reason"])


class Terminal(ScratchTest):
    def on_terminal(self, **environment):
        ours, theirs = pty.openpty()
        command = [PROGRAM, "run", self.write("huge.aqs", HUGE), "--time-limit", "1500ms"]
        with subprocess.Popen(command, stdout=theirs, stderr=theirs,
                              env={"TERM": "xterm", **environment}), open(ours, "rb", 0) as screen:
            os.close(theirs)
            shown = b""
            try:
                while more := screen.read(4096):
                    shown += more
            except OSError:  # The other end has closed.
                pass
        return shown.decode()

    def test_gets_colour_and_a_line_of_progress(self):
        self.assertRegex(self.on_terminal(),
                         r"huge: [\d,]+ states?, [\d,]+/s, \d+ MiB, \d+ s\r\x1b\[K\x1b\[33mincon")

    def test_no_color_gets_plain_text(self):
        self.assertRegex(self.on_terminal(NO_COLOR="1"), "^inconclusive[^\x1b]*$")

    def test_a_pipe_gets_plain_text(self):
        finished = self.check("run", "lock-order")
        self.assertNotIn("\x1b", finished.stdout)
        self.assertEqual(finished.stderr, "")


if __name__ == "__main__":
    unittest.main()
