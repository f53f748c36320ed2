"""Runs `aqs-check diagnose` in a scratch folder, and the scenarios that it writes."""

import json
from dataclasses import dataclass
from typing import Any, ClassVar

from harness import PROGRAM, ScratchTest


@dataclass
class Diagnosis:
    status: int
    text: str
    report: dict[str, Any]

    def found(self) -> list[tuple[str, bool, list[str]]]:
        return [(each["kind"], each["certain"], each["threads"])
                for each in self.report["findings"]]


class DiagnoseTest(ScratchTest):
    known_to_deadlock: ClassVar[set[tuple[str, ...]]] = set()

    def diagnose(self, *dumps: str | bytes) -> Diagnosis:
        """Also checks that the exit status fits, and that each scenario gives `deadlock`."""
        names = [f"dump{number}.txt" for number in range(len(dumps))]
        for name, dump in zip(names, dumps):
            self.write(name, dump)
        done = self.execute(PROGRAM, "diagnose", *names, "--out", "out", "--json", "-", status=None)
        self.assertIn(done.returncode, (0, 1, 3), done.stderr)
        report = json.loads(done.stdout)
        self.assertEqual(done.returncode == 1, bool(report["findings"]))
        for finding in report["findings"]:
            self.assertEqual("to_settle" in finding, not finding["certain"])
            self.assert_deadlocks(finding["scenario"])
        return Diagnosis(done.returncode, done.stderr, report)

    def assert_deadlocks(self, scenario: str) -> None:
        lines = self.read(scenario).split("\n")
        code = tuple(line.split("  #")[0] for line in lines if not line.startswith("#"))
        if code in self.known_to_deadlock:
            return
        self.assertEqual(self.results("run", scenario, "--jobs", "1", status=1)[0]["kind"],
                         "deadlock", lines)
        self.known_to_deadlock.add(code)
