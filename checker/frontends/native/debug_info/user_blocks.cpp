#include "checker/frontends/native/debug_info/user_blocks.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "checker/frontends/native/compile/block_labels.hpp"
#include "checker/frontends/native/debug_info/symbols.hpp"

namespace aqs::check {

UserBlocks::UserBlocks(const DebugFile& file, Address load_address, const UserLines& lines) {
  std::map<Address, bool> is_normal = {{std::numeric_limits<Address>::max(), false}};
  for (const std::string_view prefix : {kBlockLabel, kMishapLabel}) {
    for (const Address offset : labels_of(file, prefix)) {
      is_normal[load_address + offset] = prefix == kBlockLabel;
    }
  }
  for (auto label = is_normal.begin(); std::next(label) != is_normal.end(); ++label) {
    const auto rows = lines.rows_of_block(label->first, std::next(label)->first);
    CodeBlock block;
    for (const UserLines::Row& row : rows) {
      // No client destroys the object.
      if (row.site.line != 0 && row.site.function[0] != '~') block.lines.push_back(row.site);
    }
    if (block.lines.empty()) continue;
    block.is_branch = label->second && !rows.front().is_inlined;
    starts_.push_back(label->first);
    blocks_.push_back(std::move(block));
  }
  entered_.resize(blocks_.size());
}

void UserBlocks::enter(Address start) const {
  const auto found = std::ranges::lower_bound(starts_, start);
  if (found != starts_.end() && *found == start) entered_[found - starts_.begin()] = 1;
}

std::vector<BlockId> UserBlocks::take_entered() const {
  std::vector<BlockId> entered;
  for (BlockId block = 0; block < entered_.size(); ++block) {
    if (std::exchange(entered_[block], 0) != 0) entered.push_back(block);
  }
  return entered;
}

}  // namespace aqs::check
