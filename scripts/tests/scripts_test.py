"""The scripts, on a copy, with stand-ins for the system, its package manager and CMake."""

import re
import shutil
import unittest

from harness import BUILD, ROOT, ScratchTest, cached

# Everything is installed, but for what MISSING names.
DPKG_QUERY = """shift 2
for name; do
  case " $MISSING " in *" $name "*) echo "config-files $name" ;; *) echo "installed $name" ;; esac
done"""


class ScriptTest(ScratchTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "scripts", self.folder / "a checkout/scripts")
        self.stand_in("a checkout/build/bin/aqs-check", 'printf "<%s>" "$PWD" "$@"; exit 3')
        self.stand_in("tools/dpkg-query", DPKG_QUERY)
        self.stand_in("tools/apt-get", 'echo "apt-get $*"')
        self.stand_in("tools/sudo", 'exec "$@"')
        self.stand_in("tools/cmake", 'echo "cmake $*"')
        self.stand_in("tools/ctest", 'echo "ctest $* with ${CHROMIUM:-the default}"')
        self.environment["PATH"] = f"{self.folder}/tools:{self.environment['PATH']}"
        self.environment["AQS_SYSTEM_ROOT"] = str(self.folder / "system")
        for variable in ("CHROMIUM", "CMAKE_BUILD_PARALLEL_LEVEL"):
            self.environment.pop(variable, None)

    def stand_in(self, name, script):
        self.write(name, f"#!/bin/sh\n{script}\n").chmod(0o755)


class RunScript(ScriptTest):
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


@unittest.skipUnless(cached("CMAKE_GENERATOR") == "Ninja", "it reads the graph of the build")
class AfterAnyScript(ScriptTest):
    """The manual's commands for installing and packaging work after each script alone."""

    def left_unbuilt(self, *targets):
        """What `cmake --install` takes from the build under test, and those targets do not make."""
        def ninja(*arguments):
            return self.execute("ninja", "-C", BUILD, "-t", *arguments).stdout

        rules = "".join(file.read_text() for file in BUILD.rglob("cmake_install.cmake"))
        installed = set(re.findall(f'"{re.escape(str(BUILD))}/([^"]+)"', rules))
        outputs = {line.rpartition(": ")[0] for line in ninja("targets", "all").splitlines()}
        return (installed & outputs) - set(re.findall('label="([^"]+)"', ninja("graph", *targets)))

    def test_all_that_is_installed_has_been_built(self):
        self.environment["MISSING"] = "dpkg-dev file pkgconf"
        for script in ("run", "build", "test"):
            with self.subTest(script):
                log = self.execute(f"a checkout/scripts/{script}", status=None).stderr
                self.assertEqual(self.left_unbuilt(*re.search("--target (.*)", log)[1].split()),
                                 set())
                self.assertIn("--no-install-recommends dpkg-dev file pkgconf\n", log)

    def test_the_program_alone_would_not_do(self):
        installed = {"checker/cli/generated/aqs-check.1",
                     "checker/frontends/closure/libaqs_checker.a"}
        self.assertLessEqual(installed, self.left_unbuilt("aqs-check"))

    def test_an_install_as_root_makes_no_file_in_the_build_folder(self):
        (self.folder / "tools/cmake").unlink()
        self.execute("cmake", "-S", ROOT, "-B", "out", "-DAQS_BUILD_CHECKER=OFF")
        before = set((self.folder / "out").rglob("*"))
        self.execute("cmake", "--install", "out", "--prefix", "prefix")
        self.assertEqual(set((self.folder / "out").rglob("*")), before)


class Systems(ScriptTest):
    def on_system(self, identity):
        self.write("system/etc/os-release", f"NAME=Some\n{identity}\n")
        self.environment["MISSING"] = "chromium zsh"
        return self.execute("a checkout/scripts/test")

    def test_debian_installs_chromium(self):
        finished = self.on_system("ID=debian")
        self.assertIn("--no-install-recommends zsh chromium\n", finished.stderr)
        self.assertIn("with the default", finished.stdout)

    def test_ubuntu_uses_a_browser_that_is_no_snap_or_says_that_it_has_none(self):
        self.stand_in("tools/snap", "")
        for name in ("google-chrome", "chromium"):
            (self.folder / "tools" / name).symlink_to("snap")
        self.stand_in("tools/chromium-browser", 'exec /snap/bin/chromium "$@"')
        finished = self.on_system("ID=ubuntu\nID_LIKE=debian")
        self.assertIn("--no-install-recommends zsh\n", finished.stderr)
        self.assertIn("tests will be skipped", finished.stderr)
        self.assertIn("with none", finished.stdout)

        self.stand_in("tools/chromium-browser", "")
        self.assertIn(f"with {self.folder}/tools/chromium-browser",
                      self.on_system('ID=linuxmint\nID_LIKE="ubuntu debian"').stdout)

    def test_a_quota_limits_the_jobs_of_the_build_and_the_tests(self):
        self.stand_in("tools/nproc", "echo 64")
        for files, jobs in [({"cpu.max": "max 100000"}, 64), ({"cpu.max": "250000 100000"}, 3),
                            ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "1000"}, 64),
                            ({"cpu/cpu.cfs_quota_us": "500", "cpu/cpu.cfs_period_us": "1000"}, 1)]:
            shutil.rmtree(self.folder / "system", ignore_errors=True)
            for name, text in files.items():
                self.write(f"system/sys/fs/cgroup/{name}", text + "\n")
            finished = self.on_system("ID=debian")
            for log in (finished.stdout, finished.stderr):
                self.assertIn(f"--parallel {jobs} ", log)


if __name__ == "__main__":
    unittest.main()
