"""scripts/run, on a copy of the scripts, with stand-ins for the package manager and for CMake."""

import shutil
import unittest

from harness import ROOT, ScratchTest

# Everything is installed, but for what MISSING names.
DPKG_QUERY = """shift 2
for name; do
  case " $MISSING " in *" $name "*) echo "config-files $name" ;; *) echo "installed $name" ;; esac
done"""


class RunScript(ScratchTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "scripts", self.folder / "a checkout/scripts")
        self.stand_in("a checkout/build/bin/aqs-check", 'printf "<%s>" "$PWD" "$@"; exit 3')
        self.stand_in("tools/dpkg-query", DPKG_QUERY)
        self.stand_in("tools/apt-get", 'echo "apt-get $*"')
        self.stand_in("tools/sudo", 'exec "$@"')
        self.stand_in("tools/cmake", 'echo "cmake $*"')
        self.environment["PATH"] = f"{self.folder}/tools:{self.environment['PATH']}"

    def stand_in(self, name, script):
        self.write(name, f"#!/bin/sh\n{script}\n").chmod(0o755)

    def run_script(self, *arguments, status=3):
        return self.execute("a checkout/scripts/run", *arguments, status=status)

    def test_only_the_program_writes_to_standard_output(self):
        finished = self.run_script("replay", "a b")
        self.assertEqual(finished.stdout, f"<{self.folder}><replay><a b>")
        self.assertIn("cmake --build", finished.stderr)
        self.assertNotIn("apt-get", finished.stderr)

    def test_no_arguments_check_the_catalogue(self):
        self.assertEqual(self.run_script().stdout, f"<{self.folder}><run>")

    def test_missing_packages_are_announced_and_then_installed(self):
        self.environment["MISSING"] = "relacy-dev libfmt-dev libopenmpi-dev"
        finished = self.run_script()
        self.assertRegex(finished.stderr,
                         "^Installing Debian packages: relacy-dev libfmt-dev\napt-get .* update\n"
                         "apt-get .* --no-install-recommends relacy-dev libfmt-dev\n")
        self.assertNotIn("apt-get", finished.stdout)

    def test_a_failed_build_is_no_verdict(self):
        self.stand_in("tools/cmake", "exit 1")
        self.assertEqual(self.run_script(status=2).stdout, "")


if __name__ == "__main__":
    unittest.main()
