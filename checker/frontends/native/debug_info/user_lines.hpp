#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "checker/frontends/native/debug_info/debug_file.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check {

/// Which of the user's lines each instruction of a plug-in belongs to. Code of a library that was
/// inlined there belongs to the line that called it.
class UserLines {
 public:
  struct Row {
    Address start = 0;
    CodeSite site;  ///< Its line is 0 outside the user's code.
    bool ends_function = false;
    bool is_inlined = false;  ///< Whether it is a library's code, which that line calls.
    const CodeSite* next_return = nullptr;
  };

  /// `headers` are the user's even if they lie among the system's.
  UserLines(const DebugFile& file, Address load_address, const std::vector<std::string>& headers);
  UserLines(const UserLines&) = delete;
  UserLines& operator=(const UserLines&) = delete;

  /// Null unless the instruction before `return_address` is the user's.
  [[nodiscard]] const CodeSite* call_site(Address return_address) const;
  /// The first `return` statement of the same function from that instruction on, if any.
  [[nodiscard]] const CodeSite* next_return(Address return_address) const;
  /// The rows of the block that is announced by the call before `start`, up to the call before
  /// `next` or the end of its function.
  [[nodiscard]] std::span<const Row> rows_of_block(Address start, Address next) const;

 private:
  void link_returns();

  std::set<std::string, std::less<>> files_;
  std::set<std::string, std::less<>> functions_;
  std::vector<Row> rows_;
};

}  // namespace aqs::check
