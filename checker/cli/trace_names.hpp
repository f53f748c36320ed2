#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

namespace aqs::check {

/// The names of the files in a folder of traces: a different one for each scenario, in its script.
class TraceNames {
 public:
  /// Settles the names of a whole list, so that its shards can share a folder.
  void reserve(std::span<const std::string> scenarios);
  /// A name that no earlier call gave.
  std::string take(const std::string& scenario);

 private:
  std::string unused_for(const std::string& scenario);

  std::map<std::string, std::string> reserved_;
  std::set<std::string> used_;
};

}  // namespace aqs::check
