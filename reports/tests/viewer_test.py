"""The HTML report, in a headless Chromium."""

import json
import os
import sys
import unittest

from browser import Browser
from harness import SKIPPED, ScratchTest
from samples import GOOD, HUGE, MARKED_UP_HANG, MARKUP

DRAWN_NODES = """[...document.querySelectorAll(".node")]
    .map((node) => [node.dataset.node, node.querySelector(".status").dataset.status])"""


class Viewer(ScratchTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def view(self, *arguments, status=1, fragment=""):
        self.check("run", *arguments, "--html", "page.html", "--json", "page.json", status=status)
        self.browser.open(self.folder / "page.html", fragment)
        return json.loads(self.read("page.json"))["results"]

    def tearDown(self):
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        self.assertEqual(self.browser.seen("Log.entryAdded"), [])
        fetched = [event["request"]["url"]
                   for event in self.browser.seen("Network.requestWillBeSent")]
        self.assertEqual(fetched, [(self.folder / "page.html").as_uri()])

    def position(self):
        return int(self.browser.texts("#position")[0].split()[1])

    def test_keys_step_forward_and_back(self):
        [result] = self.view("propagate", "--fault", "no-propagate")
        last = len(result["trace"])
        for keys, step in [([], 1), (["ArrowLeft"], 1), (["ArrowRight"] * 3, 4), (["ArrowLeft"], 3),
                           (["End"], last), (["ArrowRight"], last), (["Home"], 1)]:
            self.browser.press(*keys)
            self.assertEqual(self.position(), step, keys)
        self.browser.press("n")
        self.assertEqual(self.browser.texts(".reached .number"), [str(self.position())])
        self.browser.press("n", "p", "p")
        self.assertEqual(self.position(), 1)

    def test_an_empty_shard_says_so(self):
        self.assertEqual(self.view("lock-2", "--shard", "2/2", status=0), [])
        self.assertIn("0 results", self.browser.texts("#banner")[0])

    def test_every_step_shows_its_queue_and_its_source(self):
        [result] = self.view("propagate", "--fault", "no-propagate")
        self.assertEqual(len(self.browser.texts("thead th[scope]")), 4)
        for step in result["trace"]:
            if "queues" in step:
                nodes = [[node["name"], node["status"]] for node in step["queues"][0]["nodes"]]
            self.assertEqual(self.browser.evaluate(DRAWN_NODES), nodes)
            self.assertEqual(self.browser.texts(".action, .now pre, [aria-current] .text"),
                             [step["text"], step["source"].strip(), step["text"]])
            self.browser.press("ArrowRight")
        self.assertEqual(self.browser.texts("svg .end"), ["head ▾", "tail ▾"])
        self.assertEqual(self.browser.texts("svg .link"), ["next", "prev"])
        self.assertEqual(self.browser.texts("svg .parked"), ["parked, shared"])

    def test_the_propagate_race_is_told_as_a_story(self):
        self.view("propagate", "--fault", "no-propagate")
        self.assertRegex(" ".join(self.browser.texts(".story li")),
                         "acquires.*releases before .* has moved the head.*wakes nobody"
                         ".*returns without waking")
        self.assertIn("The PROPAGATE race", self.browser.texts(".primer")[0])

    def test_another_hang_is_not_called_the_propagate_race(self):
        self.view("lock-order", status=0)
        self.assertEqual(self.browser.texts(".primer"), [])

    def test_the_commentary_does_not_depend_on_the_words_of_the_steps(self):
        self.view("propagate", "--fault", "no-propagate")
        told, reworded = self.browser.evaluate("""[{}, {text: "", function: ""}].map((change) =>
            notesOn(player.result, player.frames.map((frame) => ({...frame, ...change})))
                .map((note) => [note.text ?? "", "headline" in note]))""")
        self.assertEqual(reworded, told)
        self.assertIn(["Only the waiter right behind the head may try to acquire.", False], told)

    def test_markup_stays_text(self):
        self.view(self.write("<b>.aqs", MARKED_UP_HANG))
        self.assertEqual(self.browser.texts("h2, .title"), ["<b>", MARKUP])
        self.assertEqual(self.browser.texts("img"), [])

    def test_the_summary_puts_the_worst_first_and_opens_each(self):
        self.view(self.write("good.aqs", GOOD), self.write("huge.aqs", HUGE),
                  self.write("hang.aqs", MARKED_UP_HANG), "--time-limit", "1s")
        self.assertEqual(self.browser.texts("#results b"), ["hang", "huge", "good"])
        self.assertEqual(self.browser.texts("#banner .verdict"),
                         ["1 not as expected", "1 inconclusive", "1 as expected"])
        self.browser.evaluate("""new Promise((done) => {
            addEventListener("hashchange", () => done());
            document.querySelectorAll("#results a")[1].click();
        })""")
        self.assertIn("Nothing is proved", self.browser.texts(".message")[0])

    def test_every_kind_of_trace_plays_to_its_end(self):
        results = self.view("mistakes", "lock-order", "forward-scan", "early-free",
                            "prev-after-cas", "weak-handshake", status=0)
        for number, result in enumerate(results, 1):
            self.browser.evaluate(f"""history.replaceState(null, "", "#r{number}");
                openFromAddress(); player.frames.forEach((frame, index) => player.go(index))""")
            self.assertEqual(self.browser.texts(".ending"), [result["explanation"]])

    def test_an_address_names_a_step(self):
        self.view("lock-2", "lock-order", status=0, fragment="#r2s7")
        self.assertEqual((self.browser.texts("h2"), self.position()), (["lock-order"], 7))


if __name__ == "__main__":
    if os.environ.get("CHROMIUM") == "none":
        sys.exit(SKIPPED)
    unittest.main()
