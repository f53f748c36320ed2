"""Dumps of a real JVM, hung in each way, from jstack, jcmd and ThreadMXBean."""

import subprocess
import unittest
from pathlib import Path

from diagnosing import DiagnoseTest

QUICK_START = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]

WAYS = {
    "healthy": [],
    "idle": [],
    "lock_cycle": [("lock-cycle", True, ["a", "b"])],
    "monitor_cycle": [("lock-cycle", True, ["a", "b"])],
    "exited_owner": [("unowned-lock", False, ["waiter"])],
    "leaked_lock": [("leaked-lock", False, ["pooled", "waiter"])],
    "upgrade": [("read-to-write-upgrade", False, ["upgrader"])],
    "queued_writer": [("readers-behind-writer", False, ["holder", "reader", "writer"])],
    "latch": [("unreleased-latch", False, ["waiter"])],
    "semaphore": [("unreleased-semaphore", False, ["waiter"])],
    "condition": [("unsignalled-condition", False, ["waiter"])],
    "barrier": [("incomplete-barrier", False, ["waiter"])],
    "for_good": [("lock-cycle", True, ["twin", "twin"])],
}


def tool(name, *arguments):
    return subprocess.run([name, *("-J" + option for option in QUICK_START), *arguments],
                          capture_output=True, text=True, check=True, timeout=300).stdout


class RealJvm(DiagnoseTest):
    def test_each_way_to_hang(self):
        source = Path(__file__).resolve().with_name("Hangs.java")
        jvm = self.enterContext(subprocess.Popen(
            ["java", *QUICK_START, source], cwd=self.folder, text=True, stdin=subprocess.PIPE,
            stdout=subprocess.PIPE))
        self.addCleanup(jvm.kill)
        for way, expected in WAYS.items():
            print(way, file=jvm.stdin, flush=True)
            self.assertEqual(jvm.stdout.readline(), "hung\n")
            with self.subTest(way):
                self.check_dumps(str(jvm.pid), way, expected)

    def check_dumps(self, pid, way, expected):
        jstack = tool("jstack", "-l", pid)
        jcmd = tool("jcmd", pid, "Thread.print", "-l")
        mxbean = self.read("mxbean.txt")
        self.assertEqual(self.diagnose(jstack).found(), expected)
        self.assertEqual(self.diagnose(jcmd).found(), expected)
        both = self.diagnose(jstack + jcmd).report["findings"]
        self.assertEqual([finding["seen_in"] for finding in both], [2] * len(expected))

        if way == "exited_owner":
            named = self.diagnose(mxbean)
            self.assertEqual(named.found(), [("unowned-lock", True, ["waiter"])])
            self.assertIn('"owner" has exited', named.text)
        else:
            self.assertEqual(self.diagnose(mxbean).found(), expected)

        if way in ("lock_cycle", "for_good"):
            start = jstack.index("Found one Java-level")
            unnoticed = self.diagnose(jstack[:start])
            self.assertEqual(unnoticed.found(), expected)
            self.assertIn("does not mention it", unnoticed.text)
            for dump in (jstack[start:], tool("jstack", pid)):
                noticed = self.diagnose(dump)
                self.assertEqual([(kind, certain, sorted(threads))
                                  for kind, certain, threads in noticed.found()], expected)
                self.assertIn("The JVM reports", noticed.text)
                self.assertIn("(Hangs.java:", noticed.text)


if __name__ == "__main__":
    unittest.main()
