#pragma once

#include <string>
#include <vector>

#include "checker/frontends/common/process.hpp"

namespace aqs::check {

struct CompilerVersion {
  bool is_clang = false;
  int major = 0;

  /// Such as "GCC 12".
  [[nodiscard]] std::string text() const;
};

/// The user's C++ compiler: the one that CXX names, or else the first usual one on the PATH.
class Toolchain {
 public:
  /// Throws std::runtime_error if there is none.
  Toolchain();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Changes when the compiler is replaced. It runs nothing.
  [[nodiscard]] std::string identity() const;
  /// Throws std::runtime_error unless it is a Clang or a GCC that is new enough, for this machine.
  [[nodiscard]] CompilerVersion version() const;

  [[nodiscard]] ProcessResult run(const std::vector<std::string>& arguments) const;

 private:
  std::string name_;
  std::vector<std::string> command_;
};

}  // namespace aqs::check
