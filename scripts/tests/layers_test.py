"""The build refuses an include, or a link, that goes against the layers."""

import unittest

from harness import ROOT, ScratchTest

PROJECT = f"""cmake_minimum_required(VERSION 3.25)
project(layered NONE)
include("{ROOT}/scripts/cmake/Layers.cmake")
foreach(folder models/low models/high scenarios/part checker/top)
  cmake_path(GET folder FILENAME name)
  add_library(aqs_${{name}} INTERFACE)
  aqs_folders(aqs_${{name}} ${{folder}})
endforeach()
target_link_libraries(aqs_high INTERFACE aqs_low)
target_link_libraries(aqs_top INTERFACE aqs_high)
"""


class LayersTest(ScratchTest):
    def configure(self, more="", status=0):
        self.write("CMakeLists.txt", PROJECT + more + "aqs_enforce_layers()\n")
        self.write("models/low/low.hpp", "#include <vector>\n")
        self.write("models/high/high.hpp", '#include "models/low/low.hpp"\n')
        self.write("checker/top/top.hpp", '#include "models/low/low.hpp"\n')
        return self.execute("cmake", "-S", ".", "-B", "out", status=status)

    def test_a_folder_includes_only_what_it_links(self):
        self.configure()
        self.execute("cmake", "--build", "out")
        for include in ('"models/high/high.hpp"', '"../high/high.hpp"', "<aqs/aqs.hpp>"):
            with self.subTest(include):
                self.write("models/low/new.cpp", f"#include {include}\n")
                built = self.execute("cmake", "--build", "out", status=None)
                self.assertNotEqual(built.returncode, 0)
                self.assertIn(f"models/low/new.cpp includes {include[1:-1]}, but aqs_low",
                              " ".join(built.stderr.split()))

    def test_a_layer_does_not_link_a_later_one(self):
        refused = self.configure("target_link_libraries(aqs_part INTERFACE aqs_top)\n", status=1)
        self.assertIn("aqs_part is in scenarios/part, so it may not link checker/top",
                      refused.stderr)


if __name__ == "__main__":
    unittest.main()
