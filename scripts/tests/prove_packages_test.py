"""scripts/prove-packages, on small commands and on a copy of the scripts with other lists."""

import shutil
import sys
import unittest
from pathlib import Path

from harness import ROOT, SKIPPED, ScratchTest

sys.path.append(str(ROOT / "scripts/lib"))
from unlisted_files import Package, closure  # noqa: E402


class Proof(ScratchTest):
    def prove(self, lists, *command, status):
        shutil.copytree(ROOT / "scripts", self.folder / "scripts", dirs_exist_ok=True)
        with (self.folder / "scripts/lib/packages.sh").open("a") as file:
            file.write(f"build_packages=({lists}) test_packages=()\n")
        self.environment["CHROMIUM"] = "none"
        return self.execute("scripts/prove-packages", *command, status=status)

    def test_a_header_needs_its_package_or_one_that_depends_on_it(self):
        command = ["head", "-c0", "/usr/include/gtest/gtest.h"]
        self.assertIn("not listed: libgtest-dev: /usr/include/gtest/gtest.h\n",
                      self.prove("g++", *command, status=1).stdout)
        self.prove("libgmock-dev", *command, status=0)

    def test_programs_links_and_relative_paths_count(self):
        [link] = Path("/usr/lib").glob("*/libfmt.so")
        script = f"zsh -fc :; head -c0 {link}; cd /usr/include && head -c0 xxhash.h"
        report = self.prove("g++", "sh", "-c", script, status=1).stdout
        for package in ("zsh", "libfmt-dev", "libxxhash-dev"):
            self.assertIn(f"not listed: {package}: ", report)

    def test_a_command_that_fails_proves_nothing(self):
        self.assertIn("may not be whole", self.prove("g++", "false", status=2).stderr)

    def test_only_what_apt_would_choose_is_in_the_closure(self):
        packages = {name: Package(False, [], []) for name in ("first", "second", "unrelated")}
        packages.update(base=Package(True, [], []), mawk=Package(False, [], ["awk"]),
                        tool=Package(False, [["first", "second"], ["awk"], ["unrelated", "base"]],
                                     []))
        self.assertEqual(closure(["tool"], packages), {"tool", "base", "first", "mawk"})


if __name__ == "__main__":
    # strace cannot start under strace, as when the proof itself runs the tests.
    if "TracerPid:\t0\n" not in Path("/proc/self/status").read_text():
        sys.exit(SKIPPED)
    unittest.main()
