"""`replay --on-jvm` forces a trace on a real JVM, which also tests the interpreter."""

import unittest

from java import TESTS, JavaTest, jdks

JDKS = [home for version, home in jdks().items() if version >= 17]
TOMCAT = "/usr/share/java/tomcat10-util.jar"


class OnJvmTest(JavaTest):
    def replay(self, code, *more, status=1):
        [result] = self.results("replay", "t.trace", "--with", code, "--on-jvm", *more,
                                status=status)
        self.assertEqual(result["on_jvm"]["confirmed"], status == 1, result["on_jvm"])
        return "\n".join(result["on_jvm"]["lines"])

    def test_programs_hang_or_throw_there_too(self):
        cases = {"LockOrder": "at LockOrder.both(LockOrder.java:", "LoneNotify": "Object.wait",
                 "OwnPool": "FutureTask.get", "InitialiserCycle": "<clinit>",
                 "LostUpdate": "main ends with java.lang.AssertionError",
                 "Nested": "NullPointerException", "TimeRunsOut": "TimeoutException"}
        for home in JDKS:
            folder = self.compile(home, *(TESTS / f"programs/{name}.java" for name in cases))
            for name, words in cases.items():
                with self.subTest(f"{name} on {home.name}"):
                    code = folder / f"{name}.class"
                    self.check("run", code, "--java-home", home, "--save-trace", "t.trace",
                               status=1)
                    self.assertIn(words, self.replay(code, "--java-home", home))

    def test_an_audits_wrong_result_recurs(self):
        source = TESTS / "classes/BadPromise.java"
        self.check("audit", source, "--class", "BadPromise", "--save-trace", "t.trace", status=1)
        self.assertIn("get() returns null", self.replay(source))

    def test_tomcats_limit_latch_loses_a_wakeup(self):
        results = self.results("audit", TOMCAT,
                               "--class", "org.apache.tomcat.util.threads.LimitLatch",
                               "--new", "1", "--method", "countUpOrAwait", "--method", "countDown",
                               "--save-trace", "t.trace", status=1)
        self.assertEqual([result["kind"] for result in results if "kind" in result],
                         ["lost-wakeup", "contract"])
        self.assertIn("LimitLatch.countUpOrAwait", self.replay(TOMCAT))

    def test_what_rests_on_an_assumption_is_not_confirmed(self):
        for body in ['assert System.getProperty("java.version") != null;',
                     'if (System.getProperty("java.version") == null) new Semaphore(0).acquire();']:
            with self.subTest(body):
                source = self.program(body)
                self.check("run", source, "--save-trace", "t.trace", status=1)
                self.assertRegex(self.replay(source, status=3), "did not|exited|went on")

    def test_it_is_only_for_java_on_the_jdks_queue(self):
        self.check("run", "lock-order", "--save-trace", "t.trace")
        for more, cause in [([], "trace of Java code"), (["--queue", "core"], "its own queue")]:
            error = self.check("replay", "t.trace", "--on-jvm", *more, status=2).stderr
            self.assertIn(cause, error)


if __name__ == "__main__":
    unittest.main()
