#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "scenarios/dumps/analysis/wait_graph.hpp"

namespace aqs::check::dumps {

/// A thread compared with itself in the dump before.
struct Past {
  std::size_t same_wait_for = 1;  ///< Dumps in a row, this one included.
  bool known = false;             ///< Whether an earlier dump has this thread.
  bool came_back = false;         ///< It waits at the same place, but has run in between.
  bool was_at_work = false;
  std::optional<std::string> earlier_owner;  ///< Who held what it still waits for.
};

/// What identifies a thread in every dump of its process.
std::string thread_key(const DumpedThread& thread);

/// Follows threads through dumps. The collector moves objects, so a wait is known by its frames.
class History {
 public:
  /// One entry for each thread of `dump`.
  std::vector<Past> add(const Dump& dump, const WaitGraph& graph);

 private:
  struct Observation {
    std::string os_id;
    std::string cpu_time;
    std::string wait;
    bool at_work = false;
    std::size_t same_wait_for = 1;
    std::optional<std::string> owner;
    std::size_t dump = 0;
  };

  std::unordered_map<std::string, Observation> latest_;
  std::size_t dumps_ = 0;
};

/// Equal for a thread that waits at one place in two dumps; empty if it does not wait.
std::string wait_signature(const DumpedThread& thread, const Behaviour& behaviour, Form form);

}  // namespace aqs::check::dumps
