"""The JSON, JUnit and SARIF reports, read as the tools that take them would.

SARIF is always held to Debian's object model of it, and also to the standard's JSON schema if
AQS_SARIF_SCHEMA names a copy (which needs python3-jsonschema).
"""

import json
import os
import re
import unittest
from xml.etree import ElementTree

import attr
import sarif_om

from harness import PROGRAM, ROOT, ScratchTest
from samples import EXPECTED_HANG, GOOD, HANG, HUGE, MARKED_UP_HANG, MARKUP

# The class of the object, or objects, that each SARIF property holds.
SARIF_CLASSES = {
    "runs": "Run", "tool": "Tool", "driver": "ToolComponent", "rules": "ReportingDescriptor",
    "fullDescription": "MultiformatMessageString", "help": "MultiformatMessageString",
    "shortDescription": "MultiformatMessageString", "invocations": "Invocation",
    "results": "Result", "message": "Message", "locations": "Location", "location": "Location",
    "physicalLocation": "PhysicalLocation", "artifactLocation": "ArtifactLocation",
    "region": "Region", "snippet": "ArtifactContent", "suppressions": "Suppression",
    "codeFlows": "CodeFlow", "threadFlows": "ThreadFlow",
}


def flow_of(result):
    entries = [entry for flow in result.get("codeFlows", []) for thread in flow["threadFlows"]
               for entry in thread["locations"]]
    return sorted(entries, key=lambda entry: entry["executionOrder"])


class Formats(ScratchTest):
    def setUp(self):
        super().setUp()
        (self.folder / ".git").mkdir()
        self.write("my tests/a<&>\".aqs", MARKED_UP_HANG)
        self.write("my tests/b.aqs", GOOD)
        self.write("my tests/c.aqs", EXPECTED_HANG)
        self.write("my tests/d.aqs", GOOD + "expect deadlock\n")

    def report(self, option, *inputs, status=1):
        return self.execute(PROGRAM, "run", *(inputs or ["."]), option, "-", status=status,
                            inside="my tests").stdout

    def cut_short(self, option):
        return self.report(option, self.write("huge.aqs", HUGE), "--time-limit", "50ms", status=3)

    def assert_is_sarif(self, value, class_name="SarifLog"):
        """Holds `value` to the object model, which is generated from the schema."""
        fields = {field.metadata["schema_property_name"]: field
                  for field in attr.fields(getattr(sarif_om, class_name))}
        required = {name for name, field in fields.items() if field.default is attr.NOTHING}
        self.assertLessEqual(required, set(value), class_name)
        self.assertLessEqual(set(value), set(fields), class_name)
        for name in set(value) & set(SARIF_CLASSES):
            inner = "ThreadFlowLocation" if (class_name, name) == ("ThreadFlow", "locations") \
                else SARIF_CLASSES[name]
            self.assertEqual(isinstance(value[name], list), name.endswith("s"), name)
            for item in value[name] if isinstance(value[name], list) else [value[name]]:
                self.assert_is_sarif(item, inner)

    def assert_fits_github(self, run):
        """Holds `run` to the required properties and the limits of GitHub's code scanning."""
        self.assertEqual([each["executionSuccessful"] for each in run["invocations"]], [True])
        for rule in run["tool"]["driver"]["rules"]:
            for name in ("shortDescription", "fullDescription", "help"):
                self.assertIn(len(rule[name]["text"]), range(1, 1025))
        for result in run["results"]:
            self.assertTrue(result["message"]["text"] and result["partialFingerprints"])
            self.assertEqual((len(result["locations"]), result["suppressions"]), (1, []))
            self.assertLessEqual(len(flow_of(result)), 10_000)
            for place in result["locations"] + [entry["location"] for entry in flow_of(result)]:
                self.assertTrue(place["physicalLocation"]["artifactLocation"]["uri"])
                for name in ("startLine", "startColumn", "endLine", "endColumn"):
                    self.assertGreater(place["physicalLocation"]["region"][name], 0)

    def sarif_results(self, text):
        log = json.loads(text)
        self.assert_is_sarif(log)
        if schema := os.environ.get("AQS_SARIF_SCHEMA"):
            import jsonschema
            with open(schema) as file:
                jsonschema.validate(log, json.load(file))
        [run] = log["runs"]
        self.assertLess(len(text.encode()), 10_000_000)
        self.assert_fits_github(run)
        rules = {rule["id"] for rule in run["tool"]["driver"]["rules"]}
        self.assertLessEqual({result["ruleId"] for result in run["results"]}, rules)
        return run["results"]

    def test_json_has_a_kind_and_a_trace_only_when_violated(self):
        report = json.loads(self.report("--json"))
        self.assertEqual(report["format"], 1)
        hang, good, expected, missing = report["results"]
        self.assertEqual((hang["verdict"], hang["kind"], hang["title"]),
                         ("violated", "deadlock", MARKUP))
        self.assertEqual([step["step"] for step in hang["trace"]],
                         list(range(1, len(hang["trace"]) + 1)))
        last = hang["trace"][-1]
        self.assertEqual((last["thread"], last["text"], hang["calls"][last["call"]]["text"]),
                         ("waiter", "parks", "m.lock()"))
        self.assertEqual((good["scenario"], good["engine"], good["verdict"]),
                         ("b", "states", "verified"))
        self.assertFalse({"kind", "trace", "executions"} & set(good))
        self.assertGreater(good["states"], 1)
        self.assertEqual([result["as_expected"] for result in (hang, good, expected, missing)],
                         [False, True, True, False])

    def test_junit_has_a_case_for_each_scenario(self):
        suite = ElementTree.fromstring(self.report("--junit")).find("testsuite")
        self.assertEqual([suite.get(name) for name in ("tests", "failures", "errors")],
                         ["4", "2", "0"])
        self.assertEqual([(case.get("name"), case[0].tag) for case in suite],
                         [('a<&>"', "failure"), ("b", "system-out"), ("c", "system-out"),
                          ("d", "failure")])
        failure = suite[0][0]
        self.assertEqual(failure.get("type"), "deadlock")
        for text in (MARKUP, "parks", "Reproduce: "):
            self.assertIn(text, failure.text)

    def test_junit_shows_an_inconclusive_search_as_an_error(self):
        suite = ElementTree.fromstring(self.cut_short("--junit")).find("testsuite")
        self.assertEqual(suite.get("errors"), "1")
        self.assertIn("time limit", suite.find("testcase/error").get("message"))

    def test_every_format_parses_whatever_a_file_is_called(self):
        name = os.fsdecode(b"\x01\x1b\xff\n.aqs")
        path = self.write(name, HANG)
        self.assertEqual(ElementTree.fromstring(self.report("--junit", path))[0][0].get("name"),
                         r"\x01\x1b\xff\x0a")
        self.assertEqual(json.loads(self.report("--json", path))["results"][0]["scenario"],
                         "\x01\x1b\ufffd\n")
        [result] = self.sarif_results(self.report("--sarif", path))
        self.assertEqual(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
                         "%01%1B%FF%0A.aqs")

    def test_sarif_lands_on_the_line_in_the_repository(self):
        hang, missing = self.sarif_results(self.report("--sarif"))
        self.assertEqual((hang["ruleId"], hang["level"], hang["suppressions"]),
                         ("deadlock", "error", []))
        place = hang["locations"][0]["physicalLocation"]
        self.assertEqual(place["artifactLocation"],
                         {"uri": "my%20tests/a%3C%26%3E%22.aqs", "uriBaseId": "%SRCROOT%"})
        line = HANG.splitlines()[place["region"]["startLine"] - 1]
        self.assertIn("m.lock()", line)
        self.assertEqual(place["region"]["endColumn"], len(line) + 1)
        self.assertIn(r"{{0}} \[a\](b)", hang["message"]["text"])
        self.assertEqual((missing["ruleId"], missing["level"]),
                         ("expected-violation-missing", "error"))

    def test_sarif_of_an_audit_lands_on_the_hook(self):
        header = (ROOT / "scripts/tests/consumer/gate.hpp").read_text()
        self.write("include/gate.hpp", header)
        finished = self.execute(PROGRAM, "audit", "../include/gate.hpp", "--class", "Gate",
                                "--contract", "mutex", "-DGATE_WAKES_NOBODY", "--sarif", "-",
                                status=1, inside="my tests")
        [result] = self.sarif_results(finished.stdout)
        place = result["locations"][0]["physicalLocation"]
        self.assertEqual(place["artifactLocation"]["uri"], "include/gate.hpp")
        self.assertIn("return false;", header.splitlines()[place["region"]["startLine"] - 1])

    def test_sarif_has_a_flow_for_each_thread_in_one_order(self):
        [result] = self.sarif_results(self.report("--sarif", "propagate", "--fault",
                                                  "no-propagate"))
        flows = result["codeFlows"][0]["threadFlows"]
        self.assertEqual(len({flow["id"] for flow in flows}), 4)
        order = sorted(step["executionOrder"] for flow in flows for step in flow["locations"])
        self.assertEqual(order, list(range(1, len(order) + 1)))
        self.assertFalse(re.search('"uri": "(/|file:)', json.dumps(result)))

    def test_sarif_warns_of_an_inconclusive_search(self):
        [result] = self.sarif_results(self.cut_short("--sarif"))
        self.assertEqual((result["ruleId"], result["level"]), ("inconclusive", "warning"))

    def test_sarif_has_no_result_for_an_expected_violation(self):
        self.assertEqual(self.sarif_results(self.report("--sarif", "c.aqs", status=0)), [])

    def test_sarif_keeps_both_ends_of_a_long_schedule(self):
        long = "lock m\nthread t { repeat 1500 { m.lock(); m.unlock() }; assert false }\n"
        [result] = self.sarif_results(self.report("--sarif", self.write("long.aqs", long)))
        texts = [entry["location"]["message"]["text"] for entry in flow_of(result)]
        self.assertEqual((len(texts), texts[0]), (10_000, "m.lock()"))
        self.assertRegex(texts[1000], r"^[\d,]+ steps and calls are left out")
        self.assertIn("assert", texts[-1])

    def test_an_empty_shard_writes_reports_that_tools_accept(self):
        def report(option):
            return self.report(option, "b.aqs", "--shard", "2/2", status=0)

        self.assertEqual(json.loads(report("--json"))["results"], [])
        self.assertEqual(self.sarif_results(report("--sarif")), [])
        suite = ElementTree.fromstring(report("--junit")).find("testsuite")
        self.assertEqual([suite.get(name) for name in ("tests", "skipped", "failures", "errors")],
                         ["1", "1", "0", "0"])
        self.assertEqual([case[0].tag for case in suite], ["skipped"])

    def test_the_object_model_rejects_what_is_not_sarif(self):
        for wrong in ({"version": "2.1.0"}, {"version": "2.1.0", "runs": [{"tools": {}}]}):
            with self.assertRaises(AssertionError):
                self.assert_is_sarif(wrong)


if __name__ == "__main__":
    unittest.main()
