"""What users wrote for version 0.1.0, or stored with it, still works.

That version made released/report.json and released/audit.trace. Never make them again.
"""

import json
import shutil
import unittest

from harness import ROOT, ScratchTest, cached

HEADERS = """aqs checker checker/synchronizers checker/threads condition count_down_latch
    cyclic_barrier errors fairness layer lock_support name real_layer reentrant_lock
    reentrant_read_write_lock semaphore stamped_reference synchronizer thread_dump thread_safety
    visibility""".split()


def fields_of(value, path=""):
    """The path and the type of each value, as a program that reads the report relies on them."""
    if isinstance(value, dict):
        return {field for key, item in value.items() for field in fields_of(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {field for item in value for field in fields_of(item, f"{path}[]")}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


class Released(ScratchTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "scripts/tests/released", self.folder, dirs_exist_ok=True)

    def test_scenarios_give_the_same_results_in_the_same_fields(self):
        then = json.loads(self.read("report.json"))
        now = json.loads(
            self.check("run", "hang.aqs", "spin.aqs", "tour.aqs", "--json", "-").stdout)
        self.assertEqual(now["format"], then["format"])
        self.assertEqual(fields_of(then) - fields_of(now), set())
        for old, new in zip(then["results"], now["results"], strict=True):
            for field in ("scenario", "verdict", "kind", "as_expected", "threads"):
                self.assertEqual(new.get(field), old.get(field))

    def test_a_field_that_is_renamed_or_changes_type_would_be_noticed(self):
        for changed in ({"a": [{"c": 1}]}, {"a": [{"b": "1"}]}):
            self.assertEqual(fields_of({"a": [{"b": 1}]}) - fields_of(changed),
                             {(".a[].b", "number")})

    def test_an_audits_trace_still_shows_its_violation(self):
        [result] = self.results("replay", "audit.trace", "--with", "gate.hpp", status=1)
        self.assertEqual(result["kind"], json.loads(self.read("audit.trace"))["kind"])

    def test_every_public_header_is_still_there(self):
        self.write("all.cpp", "".join(f"#include <aqs/{name}.hpp>\n" for name in HEADERS))
        folders = (ROOT, ROOT / "core/include", ROOT / "checker/frontends/closure/include")
        self.execute(cached("CMAKE_CXX_COMPILER"), "-std=c++20", "-fsyntax-only", "all.cpp",
                     *(f"-I{folder}" for folder in folders))


if __name__ == "__main__":
    unittest.main()
