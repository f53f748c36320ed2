"""Compiling a user's header, and following or refusing what it does."""

import shutil
import unittest

from harness import PROGRAM, ROOT, ScratchTest, cached

CLASSES = ROOT / "checker/audit/tests/classes"

GATE = """#include <aqs/aqs.hpp>
template <class Layer>
struct Gate : aqs::Synchronizer<Gate<Layer>, Layer> {
  bool try_acquire(int) { return this->compare_and_set_state(0, 1); }
  bool try_release(int) { this->set_state(0); return true; }
};
"""
HAND_OVER = """custom g(%s)
staged thread holder { g.acquire(1); race; g.release(1) }
thread waiter { g.acquire(1); g.release(1) }
"""


class UserCodeTest(ScratchTest):
    def run_with(self, header, declaration, *more, status=0):
        self.write("s.aqs", HAND_OVER % declaration)
        return self.check("run", "s.aqs", "--with", header, *more, status=status)

    def refusal(self, text, name="Gate", contract="mutex"):
        self.write("gate.hpp", text)
        error = self.check("audit", "gate.hpp", "--class", name, "--contract", contract,
                           status=2).stderr
        self.assertLessEqual(len(error.splitlines()), 5, error)
        return error.splitlines()[0]


class FollowingTest(UserCodeTest):
    def test_every_kind_of_member_is_followed_under_each_compiler(self):
        for compiler in filter(shutil.which, ["g++", "clang++-19"]):
            self.environment["CXX"] = compiler
            for engine in ["states", "relacy"]:
                with self.subTest(compiler=compiler, engine=engine):
                    self.run_with(CLASSES / "correct.hpp", "ManyMembers", "--engine", engine)
                    racy = self.run_with(CLASSES / "faulty.hpp", "PlainOwner", "--engine", engine,
                                         status=1)
                    self.assertIn("data-race", racy.stdout)

    def test_what_cannot_be_followed_is_refused_by_name(self):
        header = CLASSES / "opaque.hpp"
        self.run_with(header, "Opaque, 0")
        names = ["'global_count'", "thread_local variable 'calls_so_far'", "remembered",
                 "'pthread_mutex_lock' on 'guard'", "'getpid'", "steady_clock::now", "'history'",
                 "defined_elsewhere", "current_thread()", "'rand'"]
        for way, name in enumerate(names, 1):
            for engine in ["states", "relacy"]:
                with self.subTest(name, engine=engine):
                    error = self.run_with(header, f"Opaque, {way}", "--engine", engine, status=2)
                    self.assertIn(name, error.stderr)
                    self.assertRegex(error.stderr, r"opaque\.hpp:\d+")

    def test_inline_assembly_is_refused(self):
        assembly = 'asm volatile("mov %0, %0" :: "r"(0));'
        line = self.refusal(GATE.replace("this->set_state(0);", assembly))
        self.assertRegex(line, r"gate\.hpp:5: .*inline assembly")


class MistakesTest(UserCodeTest):
    def test_a_missing_header(self):
        error = self.check("audit", "none.hpp", "--class", "G", "--contract", "mutex", status=2)
        self.assertIn("none.hpp: cannot read", error.stderr)

    def test_a_wrong_class_name(self):
        self.assertRegex(self.refusal(GATE, name="Gaet"), "no class template 'Gaet'.*mean 'Gate'")

    def test_a_name_that_is_code(self):
        self.assertIn("is not a class name", self.refusal(GATE, name="Gate; int x"))

    def test_a_missing_hook(self):
        self.assertIn("int try_acquire_shared(int)", self.refusal(GATE, contract="rwlock"))
        self.assertIn("int try_acquire_shared(int)", self.refusal(GATE, contract="latch"))

    def test_a_hook_of_the_wrong_type(self):
        wrong = GATE.replace("bool try_acquire(", "bool try_acquire_shared(")
        self.assertIn("try_acquire_shared with the wrong return type", self.refusal(wrong))

    def test_a_long_state_is_no_mistake(self):
        self.write("gate.hpp", GATE.replace("aqs::Synchronizer", "aqs::LongSynchronizer")
                   .replace("(int)", "(std::int64_t)"))
        self.check("audit", "gate.hpp", "--class", "Gate", "--contract", "mutex", "--depth", "0")

    def test_a_class_that_is_no_synchronizer(self):
        self.assertIn("must derive from", self.refusal("template <class Layer> struct Gate {};"))

    def test_a_compile_error(self):
        self.assertRegex(self.refusal(GATE.replace("set_state(0);", "set_stat(0);")),
                         r"gate\.hpp:5:\d+: error: .*set_stat")


class ConvenienceTest(UserCodeTest):
    def test_odd_paths_options_and_the_cache(self):
        real = cached("CMAKE_CXX_COMPILER")
        compiler = self.write("my cxx", f'#!/bin/sh\necho >> calls\nexec {real} "$@"\n')
        compiler.chmod(0o755)
        self.environment.update(CXX=str(compiler), AQS_CACHE_DIR=str(self.folder / "cache"))
        header = self.write("a $(touch x) 'b';/gate.hpp",
                            "#include <wake.hpp>\n" + GATE.replace("true", "kWake && ALSO"))
        self.write("more/wake.hpp", "constexpr bool kWake = true;\n")
        options = ["-I", "more", "-D", "ALSO=1"]

        self.run_with(header, "Gate", *options)
        calls = self.read("calls")
        self.run_with(header, "Gate", *options)
        self.assertEqual(self.read("calls"), calls)
        self.assertFalse((self.folder / "x").exists())

        self.write("more/wake.hpp", "constexpr bool kWake = false;\n")
        self.assertIn("lost-wakeup", self.run_with(header, "Gate", *options, status=1).stdout)

    def test_a_lone_copy_of_the_program_works_with_no_cache(self):
        shutil.copy(PROGRAM, self.folder)
        self.environment["AQS_CACHE_DIR"] = "/dev/null/cache"
        self.write("s.aqs", HAND_OVER % "Gate")
        self.execute("./aqs-check", "run", "s.aqs", "--with", self.write("gate.hpp", GATE))


if __name__ == "__main__":
    unittest.main()
