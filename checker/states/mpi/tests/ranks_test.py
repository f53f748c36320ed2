"""aqs-check under mpirun, with the ranks on this machine."""

import json
import os
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import PROGRAM, ScratchTest

# Shared memory only, so that no rank opens a network connection.
MPIRUN = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader"]
SEVEN_LOCKERS = "lock m\nthread worker[7] { m.lock(); m.unlock() }\n"


class RanksTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.environment.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")

    def on_ranks(self, count, *arguments, status=0):
        command = [*MPIRUN, "-n", str(count), PROGRAM, "run", *arguments, "--json", "-"]
        return json.loads(self.execute(*command, status=status).stdout)["results"]

    def test_ranks_give_the_verdicts_and_traces_of_one_process(self):
        names = ["lock-3", "lock-spurious", "polite-livelock", "no-head-recheck",
                 "cancel-trusts-dead-pred"]

        def essence(results):
            return [(r["verdict"], r.get("kind"), r["states"], r.get("trace")) for r in results]

        self.assertEqual(essence(self.on_ranks(3, *names)), essence(self.results("run", *names)))

    def test_two_ranks_each_hold_about_half_of_the_states(self):
        [result] = self.on_ranks(2, "lock-4")
        shares = [rank["states"] for rank in result["ranks"]]
        self.assertEqual(sum(shares), result["states"])
        self.assertGreater(min(shares), 0.4 * result["states"])

    def test_a_limit_is_inconclusive(self):
        self.write("seven.aqs", SEVEN_LOCKERS)
        [result] = self.on_ranks(2, "seven.aqs", "--time-limit", "1s", status=3)
        self.assertEqual(result["verdict"], "inconclusive")

    def test_a_lost_rank_is_no_pass(self):
        self.write("seven.aqs", SEVEN_LOCKERS)
        second_rank_tells_pid = 'test "$OMPI_COMM_WORLD_RANK" = 1 && echo $$ >pid; exec "$@"'
        command = [*MPIRUN, "-n", "2", "sh", "-c", second_rank_tells_pid, "sh", PROGRAM, "run",
                   "seven.aqs", "--time-limit", "60s"]
        with subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as job:
            pid = Path(self.folder, "pid")
            while not pid.exists() and job.poll() is None:
                time.sleep(0.1)
            time.sleep(2)
            os.kill(int(pid.read_text()), signal.SIGKILL)
            output, _ = job.communicate(timeout=120)
        self.assertNotEqual(job.returncode, 0)
        self.assertNotIn("verified", output)


if __name__ == "__main__":
    unittest.main()
