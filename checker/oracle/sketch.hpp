#pragma once

#include <functional>
#include <string>
#include <vector>

namespace aqs::check::oracle {

/// A declaration or a statement, in a form that is easy to make smaller. `} else {` and
/// `} catch {` are lines of the block that they divide.
struct Line {
  std::string text;
  bool opens_block = false;
  std::vector<Line> block;
};

using Sketch = std::vector<Line>;

/// The text of a scenario file.
std::string render(const Sketch& sketch);

/// Drops lines and unwraps blocks for as long as `still_fails` holds of the text.
Sketch shrink(Sketch sketch, const std::function<bool(const std::string&)>& still_fails);

}  // namespace aqs::check::oracle
