#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/frontends/native/debug_info/user_lines.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check {

/// The basic blocks of a plug-in that hold any of the user's lines, and which of them have run.
class UserBlocks {
 public:
  UserBlocks(const DebugFile& file, Address load_address, const UserLines& lines);

  [[nodiscard]] std::span<const CodeBlock> all() const { return blocks_; }

  /// `start` follows the call that announces a block. This allocates nothing.
  void enter(Address start) const;
  /// Those that were entered since the last call.
  [[nodiscard]] std::vector<BlockId> take_entered() const;

 private:
  std::vector<Address> starts_;
  std::vector<CodeBlock> blocks_;
  mutable std::vector<std::uint8_t> entered_;
};

}  // namespace aqs::check
