"""What the tests that run whole programs share."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("AQS_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "aqs-check"
PATIENCE_SECONDS = 600
# The exit status for which CTest lists a test as skipped.
SKIPPED = 77

Finished = subprocess.CompletedProcess[str]


def cached(variable: str) -> str:
    """The value that the build under test has for a CMake variable."""
    for line in (BUILD / "CMakeCache.txt").read_text().splitlines():
        if line.startswith(variable + ":"):
            return line.split("=", 1)[1]
    raise KeyError(variable)


class ScratchTest(unittest.TestCase):
    """Each test works in an empty folder of its own, outside the checkout."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="aqs-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()
        self.environment = dict(os.environ, AQS_CACHE_DIR=str(BUILD / "test-cache"))

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def execute(self, *command: str | Path, status: int | None = 0, stdin: str = "",
                inside: str | Path = ".") -> Finished:
        """Runs a command, which must exit with `status` unless that is None."""
        finished = subprocess.run(command, cwd=self.folder / inside, env=self.environment,
                                  input=stdin, capture_output=True, encoding="utf-8",
                                  timeout=PATIENCE_SECONDS)
        if status is not None:
            self.assertEqual(finished.returncode, status,
                             f"{command}\n{finished.stdout[-6000:]}{finished.stderr[-6000:]}")
        return finished

    def check(self, *arguments: str | Path, status: int = 0, stdin: str = "") -> Finished:
        return self.execute(PROGRAM, *arguments, status=status, stdin=stdin)

    def results(self, *arguments: str | Path, status: int = 0) -> Any:
        """The results in the JSON report of an aqs-check command."""
        return json.loads(self.check(*arguments, "--json", "-", status=status).stdout)["results"]
