"""Each form of dump, as people bring it, and what is not a dump."""

import html
import json
import unittest

import samples
from diagnosing import DiagnoseTest
from samples import ENTER, IDLE, LATCH, LOCK, READ, RUN, Thread, hotspot, ring

POOL = Thread("pool-1-thread-1", IDLE, 90)
NAMES = ["Überweisung 東京", 'say "hi" - locked <0x1>']
CYCLE = [("lock-cycle", True, NAMES)]


def each_line(change):
    return lambda text: "".join(change(number, line) + "\n"
                                for number, line in enumerate(text.splitlines(), 1))


PASTES = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "no final newline": str.rstrip,
    "Markdown": lambda text: f'It "hangs" (again):\n\n```text\n{text}```\n\nAny idea?\n',
    "quoted": each_line(lambda _, line: "> " + line),
    "unindented": each_line(lambda _, line: line.strip()),
    "no blank lines": lambda text: text.replace("\n\n", "\n"),
    "double spaced": lambda text: text.replace("\n", "  \n\n"),
    "hard spaces": lambda text: text.replace("\t", "\u00a0" * 4),
    "log": each_line(lambda n, line: f"10:00:{n:02}.{n * 7} INFO [out] (w-{n}) pid=7 a.B - {line}"),
    "wrapper": each_line(lambda _, line: f"INFO   | jvm 1    | 2026/01/05 10:00:00 |{line}"),
    "quotes in prefix": each_line(lambda _, line: f'ts="10:00" host="a" {line}'),
    "colour": each_line(lambda _, line: f"\x1b[36mapp_1 |\x1b[0m {line}\x1b[0m"),
    "Docker": each_line(lambda _, line: json.dumps({"log": line + "\n", "stream": "stdout"})),
    "one record": lambda text: json.dumps({"level": "WARN", "message": text}),
}


class Forms(DiagnoseTest):
    def test_a_monitor_cycle_is_certain_in_every_form_that_shows_monitors(self):
        for form in samples.FORMS_WITH_MONITORS:
            with self.subTest(form.__name__):
                result = self.diagnose(form([POOL, *ring(ENTER, ENTER, names=NAMES)]))
                self.assertEqual(result.found(), CYCLE)

    def test_a_lock_cycle_is_a_hypothesis_in_the_forms_without_owners(self):
        for form in samples.FORMS:
            if form is not samples.hotspot_without_owners:
                with self.subTest(form.__name__):
                    result = self.diagnose(form([POOL, *ring(LOCK, READ, names=NAMES)]))
                    self.assertEqual(result.found(),
                                     [("lock-cycle", form in samples.FORMS_WITH_OWNERS, NAMES)])

    def test_a_cycle_is_guessed_through_a_known_monitor(self):
        self.assertEqual(self.diagnose(samples.json_25(ring(LOCK, ENTER))).found(),
                         [("lock-cycle", False, ["t1", "t2"])])

    def test_every_form_tells_a_stuck_latch_from_a_busy_lock(self):
        busy = [POOL, Thread("owner", RUN, holds=[(LOCK, 1)]), Thread("a", LOCK, 1)]
        for form in samples.FORMS:
            with self.subTest(form.__name__):
                stuck = self.diagnose(form([POOL, Thread("a", LATCH, 1)]))
                self.assertEqual(stuck.found(), [("unreleased-latch", False, ["a"])])
                self.assertEqual(stuck.report["findings"][0]["frames"],
                                 [["shop.Till.pay(Till.java:8)"]])
                self.assertEqual(self.diagnose(form(busy)).status, 0)

    def test_several_dumps_in_one_file_are_told_apart(self):
        for form in set(samples.FORMS) - {samples.jconsole}:
            with self.subTest(form.__name__):
                result = self.diagnose(form([POOL, Thread("a", LATCH, 1)]) * 3)
                self.assertEqual([each["threads"] for each in result.report["dumps"]][1:],
                                 [result.report["dumps"][0]["threads"]] * 2)
                self.assertEqual([each["seen_in"] for each in result.report["findings"]], [3])

    def test_namesakes_are_different_threads(self):
        threads = ring(ENTER, ENTER, names="aa") + ring(ENTER, ENTER, names="aa", first=3)
        for form in samples.FORMS_WITH_MONITORS:
            with self.subTest(form.__name__):
                self.assertEqual(self.diagnose(form(threads)).found(),
                                 [("lock-cycle", True, ["a", "a"])] * 2)

    def test_pasting_changes_nothing(self):
        for form in samples.FORMS:
            shows_monitors = form in samples.FORMS_WITH_MONITORS
            act = ENTER if shows_monitors else LOCK
            text = form([POOL, *ring(act, act, names=NAMES)])
            expected = self.diagnose(text)
            for name, paste in PASTES.items():
                with self.subTest(form=form.__name__, paste=name):
                    self.assertEqual(self.diagnose(paste(text)).report, expected.report)

    def test_escapes_of_web_pages_and_syslog_are_undone(self):
        text = hotspot(ring(LOCK, LOCK, names=NAMES))
        for pasted in (f"<pre>{html.escape(text)}</pre>", text.replace("\t", "#011")):
            self.assertEqual(self.diagnose(pasted).found(), CYCLE)

    def test_what_a_report_says_around_its_dump_is_not_a_dump(self):
        text = hotspot([Thread("a", LOCK, 1), Thread("owner", RUN, holds=[(LOCK, 1)])])
        quotation = text[text.index('"a"'):text.index('"owner"')]
        result = self.diagnose(f'Why "java.lang.Thread.State: WAITING"?\n{text}See:\n{quotation}')
        self.assertEqual((result.status, len(result.report["dumps"])), (0, 1))

    def test_standard_input(self):
        done = self.check("diagnose", "-", stdin=hotspot(ring(LOCK, LOCK)), status=1)
        self.assertIn("run lock-cycle.aqs", done.stdout)


class BadInput(DiagnoseTest):
    def refusal(self, data):
        done = self.check("diagnose", "-", stdin=data, status=2)
        self.assertEqual(done.stdout, "")
        self.assertIn("<stdin>", done.stderr)
        return done.stderr

    def test_what_is_not_a_dump_is_refused(self):
        for data, cause in [
                ("", "empty"), (" \n\n", "empty"), ("\x7fELF\0\0\0\1", "binary"),
                ('{"threads": []}', "not a thread dump"),
                ('The line "main" #1 prio=5 tid=0x1 came first.', "not a thread dump"),
                ('Exception in thread "main" a.Error\n\tat a.B.c(B.java:1)', "not a thread"),
                ("Full thread dump OpenJDK 64-Bit Server VM (21 mixed):\n", "cut short"),
                ("Full thread dump aqs (format 2):\n", "format 2"),
                ("Thread 12: (state = BLOCKED)\n", "jstack -l")]:
            with self.subTest(data):
                self.assertIn(cause, self.refusal(data))

    def test_limits_are_named(self):
        self.assertIn("limit is 64", self.refusal('{"threadDump": {"a":' + "[" * 200_000))
        many = '{"threadDump": {"threadContainers": [{"threads": [' + "{}," * 500_001
        self.assertIn("limit is 500000", self.refusal(many))

    def test_a_dump_that_is_cut_short_says_so_and_is_no_pass(self):
        for form in samples.FORMS:
            with self.subTest(form.__name__):
                text = form([POOL, Thread("a", RUN)])
                cut = text[:text.index("Till.java") + 3]
                result = self.diagnose(cut)
                self.assertEqual(result.status, 3)
                self.assertIn("cut short", result.text)

    def test_a_cycle_before_the_cut_is_still_certain(self):
        text = hotspot([*ring(LOCK, LOCK, names=NAMES), POOL])
        result = self.diagnose(text[:text.index('"pool')])
        self.assertEqual(result.found(), CYCLE)
        self.assertTrue(result.report["dumps"][0]["cut_short"])


class Files(DiagnoseTest):
    def test_names_stay_text(self):
        for name in ["../../up", "/tmp/x", "", "race", "{0} {", "\x1b]0;x\x07\u202e", "a\\",
                     "x\n}\nthread y { assert false }\n", "long" * 5000]:
            for form in (hotspot, samples.json_26):
                with self.subTest(name=name[:20], form=form.__name__):
                    result = self.diagnose(form(ring(LOCK, LOCK, names=[name, "b"])))
                    self.assertEqual(result.found(), [("lock-cycle", True, [name, "b"])])
                    self.assertNotRegex(result.text, "[\x1b\x07\u202e]")
                    self.assertRegex(result.report["findings"][0]["scenario"],
                                     r"^out/lock-cycle(-\d+)?\.aqs$")

    def test_a_different_file_is_left_alone_and_an_equal_one_is_reused(self):
        self.write("out/lock-cycle.aqs", "mine")
        (self.folder / "out/lock-cycle-2.aqs").symlink_to("elsewhere")
        for _ in range(2):
            result = self.diagnose(hotspot(ring(LOCK, LOCK)))
            self.assertEqual(result.report["findings"][0]["scenario"], "out/lock-cycle-3.aqs")
            self.assertIn("out/lock-cycle.aqs exists and is different", result.text)
        self.assertEqual(self.read("out/lock-cycle.aqs"), "mine")
        self.assertFalse((self.folder / "out/elsewhere").exists())

    def test_a_healthy_dump_writes_nothing(self):
        self.assertEqual(self.diagnose(hotspot([POOL])).status, 0)
        self.assertFalse((self.folder / "out").exists())

    def test_output_never_lands_on_the_dump(self):
        text = hotspot(ring(LOCK, LOCK))
        self.write("dump.txt", text)
        for option in ("--json", "--out"):
            self.check("diagnose", "dump.txt", option, "./dump.txt", status=2)
        self.assertEqual(self.read("dump.txt"), text)


if __name__ == "__main__":
    unittest.main()
