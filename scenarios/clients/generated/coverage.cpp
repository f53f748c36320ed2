#include "scenarios/clients/generated/coverage.hpp"

#include <map>
#include <string>
#include <utility>

namespace aqs::check {

std::vector<CoverageGap> BlockCoverage::gaps(std::span<const CodeBlock> blocks) const {
  struct Line {
    bool is_reached = false;
    bool is_contended = false;
    bool has_unreached_branch = false;
  };
  std::map<std::pair<std::string, std::uint32_t>, Line> lines;
  for (BlockId id = 0; id < blocks.size(); ++id) {
    for (const CodeSite& site : blocks[id].lines) {
      Line& line = lines[{site.file, site.line}];
      line.is_reached |= reached.contains(id);
      line.is_contended |= contended.contains(id);
      line.has_unreached_branch |=
          blocks[id].is_branch && !reached.contains(id) && &site == blocks[id].lines.data();
    }
  }
  std::vector<CoverageGap> found;
  for (const auto& [place, line] : lines) {
    using enum CoverageGap::Extent;
    if (line.is_contended && !line.has_unreached_branch) continue;
    found.push_back({{place.first, static_cast<int>(place.second)},
                     !line.is_reached            ? whole_line
                     : line.has_unreached_branch ? branch
                                                 : under_contention});
  }
  return found;
}

}  // namespace aqs::check
