#include "checker/soak/sketch.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace aqs::check::oracle {
namespace {

void render_into(std::string& text, const Sketch& lines, std::size_t depth) {
  for (const Line& line : lines) {
    const std::string indent(2 * (line.text.starts_with('}') && depth > 0 ? depth - 1 : depth),
                             ' ');
    text += indent + line.text + (line.opens_block ? " {\n" : "\n");
    render_into(text, line.block, depth + 1);
    if (line.opens_block) text += indent + "}\n";
  }
}

/// Every sketch that is one edit smaller, the largest cuts first.
std::vector<Sketch> smaller_than(const Sketch& lines) {
  std::vector<Sketch> smaller;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    Sketch without = lines;
    const auto gap = without.erase(without.begin() + static_cast<std::ptrdiff_t>(index));
    smaller.push_back(without);
    if (lines[index].block.empty()) continue;
    without.insert(gap, lines[index].block.begin(), lines[index].block.end());
    smaller.push_back(std::move(without));
  }
  for (std::size_t index = 0; index < lines.size(); ++index) {
    for (Sketch& block : smaller_than(lines[index].block)) {
      smaller.emplace_back(lines)[index].block = std::move(block);
    }
  }
  return smaller;
}

}  // namespace

Line block(std::string head, Sketch body) { return {std::move(head), true, std::move(body)}; }

Sketch operator+(Sketch first, const Sketch& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string render(const Sketch& sketch) {
  std::string text;
  render_into(text, sketch, 0);
  return text;
}

Sketch shrink(Sketch sketch, const std::function<bool(const Sketch&)>& still_fails) {
  for (;;) {
    std::vector<Sketch> candidates = smaller_than(sketch);
    const auto failing = std::ranges::find_if(candidates, still_fails);
    if (failing == candidates.end()) return sketch;
    sketch = std::move(*failing);
  }
}

}  // namespace aqs::check::oracle
