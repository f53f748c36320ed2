#pragma once

#include <string>
#include <vector>

#include "checker/driver/saved_trace.hpp"
#include "checker/frontends/jvm/java_code.hpp"

namespace aqs::check {

/// A Java program that `run` is to check.
class JavaRun {
 public:
  /// Compiles it, and finds its `main`. Throws a std::runtime_error, cause first.
  JavaRun(const std::string& input, std::vector<std::string> with, const JavaOptions& options);

  /// Starts again with more threads whenever the program turns out to need them.
  CheckResult check(const SearchOptions& options);
  /// As of the last check.
  [[nodiscard]] const JavaOrigin& origin() const { return origin_; }

 private:
  jvm::JavaCode code_;
  JavaOrigin origin_;
};

/// Throws UsageError if the options ask for what only C++ has.
void require_java_search(const SearchOptions& options);

}  // namespace aqs::check
