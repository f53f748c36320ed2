"""Dumps of a real C++ program that hangs on the library."""

import signal
import subprocess
import time
import unittest
from pathlib import Path

from diagnosing import DiagnoseTest
from harness import BUILD

WAYS = {
    "healthy": [],
    "lock_cycle": [("lock-cycle", True, ["a", 'b "\\\n'])],
    "read_cycle": [("lock-cycle", True, ["a", "b"])],
    "exited_owner": [("unowned-lock", True, ["waiter"])],
    "exited_reader": [("unowned-lock", False, ["writer"])],
    "upgrade": [("read-to-write-upgrade", True, ["upgrader"])],
    "queued_writer": [("readers-behind-writer", True, ["holder", "reader", "writer"])],
    "latch": [("unreleased-latch", False, ["waiter"])],
    "semaphore": [("unreleased-semaphore", False, ["waiter"])],
    "condition": [("unsignalled-condition", False, ["waiter"])],
    "barrier": [("incomplete-barrier", False, ["waiter"])],
}


def take_dump(program):
    tasks = Path(f"/proc/{program.pid}/task")
    while any(") S " not in (task / "stat").read_text() for task in tasks.iterdir()):
        time.sleep(0.005)
    program.send_signal(signal.SIGQUIT)
    lines = []
    for line in program.stdout:
        lines.append(line)
        if line == "End of thread dump\n":
            break
    return "".join(lines)


class HungProgram(DiagnoseTest):
    def hang(self, way):
        program = self.enterContext(subprocess.Popen(
            [BUILD / "bin/hung-program", way], text=True, stdin=subprocess.PIPE,
            stdout=subprocess.PIPE))
        self.addCleanup(program.kill)
        self.assertEqual(program.stdout.readline(), "hung\n")
        return program

    def test_each_way_to_hang(self):
        for way, expected in WAYS.items():
            with self.subTest(way):
                dump = take_dump(self.hang(way))
                result = self.diagnose(dump)
                self.assertEqual([(kind, certain, sorted(threads))
                                  for kind, certain, threads in result.found()], expected, dump)
                for finding in result.report["findings"]:
                    self.assertIn(way, finding["frames"][0][0])

    def test_dumps_in_a_log_and_cut_short(self):
        program = self.hang("exited_owner")
        log = "".join(f"app[7]: {line}\n"
                      for line in (take_dump(program) + take_dump(program)).splitlines())
        findings = self.diagnose(log).report["findings"]
        self.assertEqual([(each["certain"], each["seen_in"]) for each in findings], [(True, 2)])
        cut = self.diagnose(log[:log.index("Synchronizers")])
        self.assertIn("cut short", cut.text)
        self.assertEqual(cut.found(), [("unowned-lock", False, ["waiter"])])


if __name__ == "__main__":
    unittest.main()
