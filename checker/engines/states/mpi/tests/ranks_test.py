"""aqs-check under mpirun, with the ranks on this machine."""

import json
import os
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import PROGRAM, ScratchTest
from samples import GOOD, HANG

# Shared memory only, so that no rank opens a network connection.
MPIRUN = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader"]
SEVEN_LOCKERS = "lock m\nthread worker[7] { m.lock(); m.unlock() }\n"


def resident_mebibytes(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") >> 20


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

    def test_ranks_share_a_search_under_weak_memory(self):
        alone = self.results("run", "destroy-lock", "--memory-model", "rc11")[0]
        [result] = self.on_ranks(3, "destroy-lock", "--memory-model", "rc11")
        self.assertEqual((result["verdict"], result["states"]), ("verified", alone["states"]))
        [result] = self.on_ranks(3, "destroy-lock")
        self.assertEqual(len(result["weak_race"]), 2)

    def test_two_ranks_each_hold_about_half_of_the_states(self):
        [result] = self.on_ranks(2, "lock-4")
        shares = [rank["states"] for rank in result["ranks"]]
        self.assertEqual(sum(shares), result["states"])
        self.assertGreater(min(shares), 0.4 * result["states"])

    def under_shell(self, script, status=0):
        return self.execute(*MPIRUN, "-n", "2", "sh", "-c", script, PROGRAM, status=status)

    def test_ranks_that_know_only_of_pmix_share_one_search(self):
        finished = self.under_shell('unset OMPI_COMM_WORLD_SIZE; exec "$0" run lock-3 --json -')
        [result] = json.loads(finished.stdout)["results"]
        self.assertEqual(len(result["ranks"]), 2)

    def test_ranks_with_different_work_each_do_their_own(self):
        self.write("0/a.aqs", GOOD)
        self.write("1/a.aqs", HANG)
        for script in ('exec "$0" run 0 1 --shard $((PMIX_RANK + 1))/2',
                       'cd $PMIX_RANK; exec "$0" run a.aqs'):
            finished = self.under_shell(script, status=1)
            self.assertIn("violated", finished.stdout)
            self.assertIn("their arguments or folders differ", finished.stderr)

    def test_a_task_that_cannot_join_the_others_says_so(self):
        for setting in ("PMI_SIZE=4", "MV2_COMM_WORLD_SIZE=2", "PMI_ID=1", "PALS_RANKID=3",
                        "SLURM_STEP_NUM_TASKS=4"):
            finished = self.execute("env", setting, PROGRAM, "run", "lock-2")
            self.assertRegex(finished.stderr, f"several tasks .{setting}.*searches alone")

    def test_a_lone_task_and_one_that_opts_out_say_nothing(self):
        for settings in (["SLURM_NTASKS=4", "SLURM_PROCID=0"], ["PMI_SIZE=1"],
                         ["SLURM_STEP_NUM_TASKS=1", "PMIX_RANK=0"], ["PMI_SIZE=4", "AQS_MPI=0"]):
            self.assertEqual(self.execute("env", *settings, PROGRAM, "run", "lock-2").stderr, "")

    def test_a_limit_is_inconclusive(self):
        self.write("seven.aqs", SEVEN_LOCKERS)
        [result] = self.on_ranks(2, "seven.aqs", "--time-limit", "1s", status=3)
        self.assertEqual(result["verdict"], "inconclusive")

    def test_a_lost_rank_is_no_pass(self):
        self.write("seven.aqs", SEVEN_LOCKERS)
        second_rank_tells_pid = ('test "$OMPI_COMM_WORLD_RANK" = 1 && echo $$ >new && mv new pid; '
                                 'exec "$@"')
        command = [*MPIRUN, "-n", "2", "sh", "-c", second_rank_tells_pid, "sh", PROGRAM, "run",
                   "seven.aqs", "--json", "report.json"]
        with subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as job:
            pid = Path(self.folder, "pid")
            # Only a rank that holds states of the search grows to this size.
            while not pid.exists() or resident_mebibytes(int(pid.read_text())) < 64:
                self.assertIsNone(job.poll(), "the job ended before its rank could be lost")
                time.sleep(0.1)
            os.kill(int(pid.read_text()), signal.SIGKILL)
            output, _ = job.communicate(timeout=120)
        self.assertEqual(job.returncode, 128 + signal.SIGKILL, output)
        self.assertRegex(output, r"rank 1 .*\s+signal 9")
        self.assertNotIn("verified", output)
        if (report := self.folder / "report.json").exists():
            self.assertEqual([r["verdict"] for r in json.loads(report.read_text())["results"]],
                             ["inconclusive"])


if __name__ == "__main__":
    unittest.main()
