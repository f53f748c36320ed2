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

Line block(std::string head, Sketch body);
Sketch operator+(Sketch first, const Sketch& second);

std::string render(const Sketch& sketch);

/// Drops lines and unwraps blocks for as long as `still_fails` holds.
Sketch shrink(Sketch sketch, const std::function<bool(const Sketch&)>& still_fails);

}  // namespace aqs::check::oracle
