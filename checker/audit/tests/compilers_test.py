"""Compilers, their options and their atomic builtins."""

import unittest

from harness import ROOT, ScratchTest

COMPILERS = ["g++", "clang++-19"]
BUILTINS = ROOT / "checker/audit/tests/classes/builtins.hpp"
FAULTY = ROOT / "checker/audit/tests/classes/faulty.hpp"
GATE = ROOT / "scripts/tests/consumer/gate.hpp"
TAKE_TURNS = "custom g(%s)\nthread t[2] { g.acquire(1); g.release(1) }\n"
OPTIONS = ("-O3 -fno-plt -flto -fvisibility=hidden -fPIE -pie -static-libstdc++ -s -g0 -pg "
           "-gsplit-dwarf --coverage -fsanitize=address,undefined -finstrument-functions -ftrapv "
           "-fstack-protector-all -fcf-protection -D_FORTIFY_SOURCE=2 -masm=intel -mcmodel=large "
           "-Werror -Wall -Wl,-z,now,--no-undefined -Xlinker --gc-sections -ffile-prefix-map=/=/x/")


class CompilerTest(ScratchTest):
    def run_under(self, compiler, header, scenario, *more, status):
        self.environment["CXX"] = str(compiler)
        finished = self.check("run", "-", "--with", header, *more, stdin=scenario, status=status)
        return finished.stdout + finished.stderr

    def wrapper(self, command):
        path = self.write("cxx", f"#!/bin/sh\nexec {command}\n")
        path.chmod(0o755)
        return path


class Builtins(CompilerTest):
    def under_each(self, declaration, threads, status):
        for compiler in COMPILERS:
            for engine in ("states", "relacy"):
                yield self.run_under(compiler, BUILTINS, f"custom g({declaration})\n{threads}",
                                     "--engine", engine, status=status)

    def assert_always(self, pattern, outputs):
        for output in outputs:
            self.assertRegex(output, pattern)

    def test_each_gives_the_right_value_at_each_width(self):
        self.assert_always("^verified",
                           self.under_each("EveryBuiltin", "thread t { g.acquire(1) }", status=0))

    def test_nand_is_one_indivisible_step(self):
        threads = ("int entered(0)\nthread t[2] { if g.try_acquire(1) { entered = entered + 1 } }\n"
                   "finally { assert entered == 1 }")
        self.assert_always("^verified", self.under_each("TakenBy, 0", threads, status=0))

    def test_a_weak_swap_may_fail(self):
        self.assert_always("weak CAS fails", self.under_each(
            "TakenBy, 1", "thread t { assert g.try_acquire(1) }", status=1))

    def test_other_sizes_are_refused_as_atomics(self):
        for way in (2, 3):
            self.assert_always(r"builtins\.hpp:\d+: .*atomics of .* bytes", self.under_each(
                f"TakenBy, {way}", "thread t { g.acquire(1) }", status=2))

    def test_one_that_the_compiler_does_not_report_is_refused(self):
        header = self.write("gate.hpp", GATE.read_text().replace(
            "this->set_state(0);", "float f = 0; __atomic_fetch_add(&f, 1, __ATOMIC_SEQ_CST);"))
        self.assertRegex(self.run_under("clang++-19", header, TAKE_TURNS % "Gate", status=2),
                         r"gate\.hpp:11: the compiler does not report this atomic")


class Options(CompilerTest):
    def test_those_of_a_release_or_a_coverage_build_change_nothing(self):
        for compiler in COMPILERS:
            with self.subTest(compiler):
                self.assertRegex(self.run_under(f"env -u CXX {compiler} {OPTIONS}", FAULTY,
                                                TAKE_TURNS % "PlainOwner", status=1),
                                 r"(?s)data-race.*faulty\.hpp:\d+")

    def test_those_that_change_the_meaning_are_kept(self):
        header = self.write("gate.hpp", "static_assert(char(-1) > 0 && ONE);\n" + GATE.read_text())
        self.run_under("g++ -fno-plt -funsigned-char -DONE", header, TAKE_TURNS % "Gate", status=0)

    def test_a_compilers_own_defaults_are_overridden(self):
        compiler = self.wrapper('g++ -fno-plt -flto -fvisibility=hidden -fsanitize=address "$@"')
        self.run_under(compiler, GATE, TAKE_TURNS % "Gate", status=0)

    def test_no_sanitizer_header_is_read(self):
        self.write("include/sanitizer/tsan_interface.h", "#error the sanitizer's header was read\n")
        header = self.write("gate.hpp", GATE.read_text() + """#ifdef __has_feature
            static_assert(!__has_feature(thread_sanitizer) && __has_feature(cxx_exceptions));
            #endif\n""")
        for compiler in COMPILERS:
            self.run_under(compiler, header, TAKE_TURNS % "Gate", "-I", "include", status=0)


class Refusals(CompilerTest):
    def test_the_compiler_is_blamed_and_not_the_header(self):
        for command, cause in [
                ("echo '#define __GNUC__ 9'", "is GCC 9, which is too old: name GCC 11"),
                (r"printf '#define __GNUC__ 4\n#define __clang_major__ 14\n'", "Clang 14, which"),
                ("true", "is neither GCC nor Clang"), ("false", "does not work"),
                ('g++ -m32 "$@"', "builds for another kind of machine"),
                ('g++ -nostdinc++ "$@"', r"\(GCC \d+\) cannot build aqs-check's own code"),
                ('g++ "$@" -Wl,--no-undefined', "your header is not at fault"),
                ('g++ "$@" -fno-plt', "as with -fno-plt"),
                ('g++ "$@" -felide-constructors', "leaves some accesses out")]:
            with self.subTest(command):
                error = self.run_under(self.wrapper(command), GATE, TAKE_TURNS % "Gate", status=2)
                self.assertRegex(error, cause)
                self.assertNotIn("gate.hpp", error)

    def test_a_missing_compiler_and_an_option_that_cannot_work(self):
        for compiler, cause in [("no-such -O2", "cannot find the C++ compiler 'no-such -O2'"),
                                ("g++ -fpack-struct", "CXX has -fpack-struct")]:
            self.assertIn(cause, self.run_under(compiler, GATE, TAKE_TURNS % "Gate", status=2))
        self.environment["PATH"] = str(self.folder)
        self.assertIn("install g++", self.run_under("", GATE, TAKE_TURNS % "Gate", status=2))


if __name__ == "__main__":
    unittest.main()
