"""Where the output goes: files, pipes and terminals, also when a run is interrupted."""

import fcntl
import json
import os
import pty
import signal
import stat
import subprocess
import time
import unittest
from xml.etree import ElementTree

from harness import PROGRAM, ROOT, ScratchTest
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
        script = 'ulimit -f 8; exec "$0" run lock-2 --html page.html --json r.json'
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

    def test_a_pipe_that_does_not_block_gets_everything(self):
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
        with subprocess.Popen([PROGRAM, "list"], stdout=writer) as process, open(reader) as pipe:
            os.close(writer)
            time.sleep(0.3)
            self.assertEqual(pipe.read(), self.check("list").stdout)
        self.assertEqual(process.returncode, 0)


class LostOutput(ScratchTest):
    """An output that fails costs no other, is named, and makes the exit status 2."""

    DUMP = ROOT / "checker/fuzz/seeds/dump/aqs-read-cycle.txt"

    def test_every_command_notices_a_full_disk_or_a_closed_descriptor(self):
        for command in (["generate", "man"], ["--version"], ["--help"], ["run", "--help"], ["list"],
                        ["run", "lock-2"], ["run", "lock-2", "--json", "-"],
                        ["diagnose", self.DUMP]):
            for redirection, cause in [(">/dev/full", "No space left"), (">&-", "Bad file")]:
                with self.subTest(command=command, redirection=redirection):
                    errors = self.execute("sh", "-c", f'"$@" {redirection}', "sh", PROGRAM,
                                          *command, status=2).stderr
                    self.assertEqual(errors.count(f"cannot write standard output: {cause}"), 1)

    def test_a_reader_that_leaves(self):
        reader, writer = os.pipe()
        os.close(reader)
        finished = subprocess.run([PROGRAM, "run", "lock-2", "lock-3", "--json", "r.json"],
                                  cwd=self.folder, stdout=writer, stderr=subprocess.PIPE, text=True)
        os.close(writer)
        self.assertEqual((finished.returncode, finished.stderr),
                         (2, "aqs-check: cannot write standard output: Broken pipe\n"))
        self.assertEqual(len(json.loads(self.read("r.json"))["results"]), 2)

    def test_a_trace(self):
        inputs = [self.write(f"{name}.aqs", HANG) for name in "ab"]
        (self.folder / "traces/a.trace").mkdir(parents=True)
        for target, lost in [("/dev/full", "/dev/full"), ("traces", "traces/a.trace")]:
            finished = self.check("run", *inputs, "--save-trace", target, "--json", "-", status=2)
            self.assertIn(f"aqs-check: cannot write {lost}: ", finished.stderr)
            first, second = json.loads(finished.stdout)["results"]
            self.assertIn(" run ", first["reproduce"])
        self.execute("sh", "-c", second["reproduce"], status=1)
        self.assertIn(" replay ", second["reproduce"])

    def test_each_report(self):
        options = ["--json", "--junit", "--sarif", "--html", "--save-trace"]
        for lost in options:
            paths = {option: f"{lost}{option}".strip("-") for option in options if option != lost}
            words = [word for pair in paths.items() for word in pair]
            self.check("run", "lock-order", lost, "/dev/full", *words, status=2)
            self.assertTrue(all(map(self.read, paths.values())))

    def test_a_scenario_of_diagnose(self):
        finished = self.check("diagnose", self.DUMP, "--out", "/dev/null/out", "--json", "-",
                              status=2)
        self.assertIn("cannot write /dev/null/out", finished.stderr)
        self.assertEqual([each["scenario"] for each in json.loads(finished.stdout)["findings"]],
                         [""])

    def test_a_closed_standard_error_is_only_silence(self):
        finished = self.execute("sh", "-c", '"$0" run lock-2 --json - 2>&-', PROGRAM)
        self.assertEqual(len(json.loads(finished.stdout)["results"]), 1)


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
