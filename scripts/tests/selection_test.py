"""aqs_add_scenarios makes a test of each file that `aqs-check run` would check, and of no other."""

import json
import os
import unittest

from harness import PROGRAM, ROOT, ScratchTest
from samples import GOOD, HANG

PROJECT = """cmake_minimum_required(VERSION {version})
project(races NONE)
enable_testing()
add_executable(aqs::check IMPORTED)
set_target_properties(aqs::check PROPERTIES IMPORTED_LOCATION [=[{program}]=])
include([=[{root}/scripts/cmake/AddTests.cmake]=])
aqs_add_scenarios({inputs})
"""
CHOSEN = ["a.aqs", "a.AQS", "Bad.AQS", "mixed.Aqs", "sub/deep/a.aqs", "[1].aqs", "open[.aqs",
          "shut].aqs", "semi;colon.aqs", "star*?.aqs", "100%3B%.aqs", "a b#.aqs", "$<1:x>.aqs",
          "(x).aqs", "блокировка/锁.aqs", "folder.aqs/inner.aqs", "v1.2.aqs", "OFF.aqs"]
PASSED_OVER = [".hidden.aqs", ".git/a.aqs", "sub/.old/a.aqs", "sub/.#a.aqs", "a.aqs~", "aqs"]


class Selection(ScratchTest):
    def configure(self, project, inputs, version="3.25", status=0):
        self.write(f"{project}/CMakeLists.txt",
                   PROJECT.format(program=PROGRAM, root=ROOT, inputs=inputs, version=version))
        return self.execute("cmake", "-G", "Ninja", "-S", project, "-B", "out", status=status)

    def files_by_test(self):
        listing = json.loads(self.execute("ctest", "--show-only=json-v1", inside="out").stdout)
        return {test["name"]: test["command"][2] for test in listing["tests"]}

    def test_both_choose_the_same_files(self):
        project = ".work/job[1]"
        races = self.folder / project / "r[a]c*s"
        for name in CHOSEN:
            self.write(races / name, GOOD)
        for name in [*PASSED_OVER, "../races/a.aqs", "../elsewhere/a.aqs"]:
            self.write(races / name, HANG)
        (races / "linked").symlink_to("../elsewhere")
        (races / "linked.aqs").symlink_to("../elsewhere")
        (races / "twin.aqs").symlink_to("a.aqs")
        self.configure(project, '"r[a]c*s" "r[a]c*s/sub/"')

        tests = self.files_by_test()
        self.assertCountEqual([os.path.relpath(file, races) for file in tests.values()], CHOSEN)
        self.assertCountEqual([result["file"] for result in self.results("run", races)],
                              tests.values())
        self.assertIn("aqs.r[a]c*s/блокировка/锁", tests)
        self.execute("ctest", "--output-on-failure", inside="out")

    def test_a_project_for_an_older_cmake_gets_names_that_need_no_quotes(self):
        self.write("job/races/a (b); #1.aqs", GOOD)
        self.configure("job", "races", version="3.16")
        self.assertEqual(list(self.files_by_test()), ["aqs.races/a__b____1"])

    def test_a_new_file_becomes_a_test_at_the_next_build(self):
        self.write("job[1]/races/a.aqs", GOOD)
        self.configure("job[1]", "races")
        self.write("job[1]/races/Bad.AQS", HANG)
        self.execute("cmake", "--build", "out")
        self.assertRegex(self.execute("ctest", inside="out", status=8).stdout,
                         r"aqs.races/Bad \.+\*+Failed")

    def test_both_refuse_a_folder_with_no_scenario(self):
        self.write("job/races/.hidden.aqs", GOOD)
        self.assertIn("found no scenario", self.configure("job", "races", status=1).stderr)
        self.assertIn("holds no .aqs file", self.check("run", "job/races", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
