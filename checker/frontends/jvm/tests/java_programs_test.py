"""`run` explores a Java program. The first line of each in programs/ gives its result."""

import json
import random
import unittest
import zipfile

from java import TESTS, JavaTest, jdks

PROGRAMS = sorted((TESTS / "programs").glob("*.java"))
NEWER_JDKS = {version: home for version, home in jdks().items() if version >= 17}
JDK = NEWER_JDKS[min(NEWER_JDKS)]
STATEMENTS = ["++x;", "y = x + 1;", "synchronized (LOCK) { x += 2; }",
              "synchronized (LOCK) { if (y == 0) LOCK.wait(1); x += 3; }",
              "synchronized (LOCK) { y = 5; LOCK.notify(); }", "other.interrupt();",
              "if (other.isInterrupted()) ++y;", "if (Thread.interrupted()) x += 4;",
              "if (other.isAlive()) y += 2;", "other.join(1); y += x;", "box = new int[] {x};",
              "if (box != null) y += box[0]++;"]


def expectation_of(program):
    verdict, _, words = program.read_text().splitlines()[0][3:].partition(": ")
    return verdict, words


def random_program(name, chance):
    def thread(number):
        body = " ".join(chance.choices(STATEMENTS, k=2))
        return (f"T[{number}] = new Thread(() -> {{ Thread other = T[{1 - number}]; "
                f"try {{ {body} }} catch (Exception e) {{ y += 7; }} }});")

    return f"""public class {name} {{
  static final Object LOCK = new Object();
  static final Thread[] T = new Thread[2];
  static int x, y;
  static int[] box;
  public static void main(String[] arguments) throws Exception {{
    {thread(0)} {thread(1)}
    T[0].start(); T[1].start(); T[0].join(); T[1].join();
    assert (x + 3 * y) % 5 != {chance.randrange(5)};
  }}
}}"""


class VerdictsTest(JavaTest):
    def run_all(self, classes, *options):
        finished = self.check("run", *classes, *options, "--json", "-", status=1)
        return json.loads(finished.stdout)["results"]

    def test_each_program_on_each_jdk_and_queue(self):
        for version, home in NEWER_JDKS.items():
            folder = self.compile(home, *PROGRAMS)
            classes = [folder / f"{program.stem}.class" for program in PROGRAMS]
            for queue in ["jdk", "core"] if home == JDK else ["jdk"]:
                results = self.run_all(classes, "--java-home", home, "--queue", queue)
                for program, result in zip(PROGRAMS, results, strict=True):
                    with self.subTest(f"{program.stem} on JDK {version}, queue {queue}"):
                        verdict, words = expectation_of(program)
                        self.assertEqual(result.get("kind", result["verdict"]), verdict, result)
                        self.assertIn(words, result.get("explanation")
                                      or " ".join(result["assumptions"]))
                        self.assertEqual(result["memory_model"], "sequential consistency")

    def test_reductions_change_no_verdict(self):
        chance = random.Random(1)
        names = [f"P{number}" for number in range(120)]
        folder = self.compile(JDK, *(self.write(f"{name}.java", random_program(name, chance))
                                     for name in names))
        classes = [folder / f"{name}.class" for name in names]
        reduced, full = ([result["verdict"] for result in self.run_all(classes, *options)]
                         for options in ([], ["--no-reductions"]))
        self.assertEqual(reduced, full)
        self.assertEqual(set(full), {"verified", "violated"})

    def test_identical_threads_are_taken_for_each_other(self):
        source = (TESTS / "programs/Lockers.java").read_text().replace("[3]", "[4]")
        [same] = self.results("run", self.write("Lockers.java", source))
        named = source.replace("++count;", "++count; Thread.currentThread().getName();")
        [apart] = self.results("run", self.write("Lockers.java", named))
        self.assertLess(10 * same["states"], apart["states"])

    @unittest.skipUnless(17 in NEWER_JDKS, "another JDK may have mended it")
    def test_a_fault_of_the_jdks_is_called_so(self):
        [result] = self.results("run", TESTS / "classes/ThreeTimedWaiters.java", "--java-home",
                                NEWER_JDKS[17], status=1)
        self.assertEqual((result["kind"], result["fault_in"]), ("livelock", "jdk"))
        self.assertIn("AbstractQueuedSynchronizer.java", result["culprit"]["file"])

    def test_races_are_listed_unless_a_lock_or_volatile_orders_them(self):
        [result] = self.results("run", self.program(
            "Runnable task = () -> { plain = 1; shown = 1; synchronized (Main.class) { ++held; } };"
            "new Thread(task).start(); task.run();",
            "static int plain, held; static volatile int shown;"))
        self.assertEqual(result["racing_fields"], ["Main.plain"])


class ReportsTest(JavaTest):
    def test_all_four_speak_of_java(self):
        source = TESTS / "programs/NoDaemon.java"
        [result] = self.results("run", source, "--junit", "r.xml", "--sarif", "r.sarif", "--html",
                                "r.html", status=1)
        self.assertEqual(result["culprit"]["source"], "while (true) queue.take();")
        self.assertIn("jdk14", {queue["algorithm"] for step in result["trace"]
                                for queue in step.get("queues", [])})
        for report in ["r.xml", "r.sarif", "r.html"]:
            self.assertIn("NoDaemon.java", self.read(report))
            self.assertIn("ArrayBlockingQueue.take()", self.read(report))

    def test_a_trace_replays_until_the_program_is_mended(self):
        source = self.write("Nested.java", (TESTS / "programs/Nested.java").read_text())
        [found] = self.results("run", source, "--save-trace", "t.trace", status=1)
        [again] = self.results("replay", "t.trace", "--with", source, status=1)
        self.assertEqual(again["explanation"], found["explanation"])
        self.assertIn("name its code with --with", self.check("replay", "t.trace", status=2).stderr)
        source.write_text(source.read_text().replace("BOX.set(null);", ""))
        self.check("replay", "t.trace", "--with", source, status=3)

    def test_a_jar_names_its_main_class(self):
        folder = self.compile(JDK, TESTS / "programs/LockOrder.java",
                              TESTS / "programs/Daemon.java")
        with zipfile.ZipFile(self.folder / "app.jar", "w") as jar:
            jar.writestr("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\nMain-Class: LockOrder\n")
            for file in folder.iterdir():
                jar.write(file, file.name)
        self.assertEqual(self.results("run", "app.jar", status=1)[0]["kind"], "deadlock")


class RefusalsTest(JavaTest):
    def test_what_cannot_be_followed_is_named_with_its_line(self):
        for body, cause in [
                ('new java.io.FileInputStream("x").read();', "java.io.File"),
                ("outside();", "Main.outside, which is native"),
                ('Main.class.getMethod("x");', "java.lang.Class.getMethod"),
                ("int[] a = {1}; a[(int) (Math.random() * 100)]++;", "a random number"),
                ("for (;;) new Thread(() -> {}).start();", "too many threads"),
                ("deep();", "calls nest more than"),
                ("big = 0x4A564D0000000000L;", "keeps for its own use")]:
            with self.subTest(body):
                source = self.program(body, "static native void outside(); static long big;"
                                            "static void deep() { deep(); }")
                error = self.check("run", source, status=2).stderr
                self.assertRegex(error, r"Main\.java:[35]: ")
                self.assertIn(cause, error)

    def test_mistakes_on_the_command_line(self):
        source = self.program("")
        damaged = self.write("Bad.class", b"\xca\xfe\xba\xbe\0\0\0\x3d\xff\xff")
        for arguments, cause in [([source, "--engine", "relacy"], "only the states engine"),
                                 ([source, "--memory-model", "rc11"], "does not apply"),
                                 ([source, "--java-home", "."], "JDK"),
                                 ([self.write("Idle.java", "class Idle {}")], "has a main"),
                                 ([self.write("Broken.java", "class {")], "Broken.java:1"),
                                 ([damaged], "Bad.class")]:
            with self.subTest(cause):
                self.assertIn(cause, self.check("run", *arguments, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
