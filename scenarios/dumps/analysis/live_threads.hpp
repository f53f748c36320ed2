#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "scenarios/dumps/analysis/wait_graph.hpp"

namespace aqs::check::dumps {

/// How much code two threads must have in common.
enum class Nearness : std::uint8_t { method, package, project };

/// Threads that will run again by themselves. A dump does not show which thread will release
/// what, but one that runs the waiter's own code might, and one deep in another library will not.
class LiveThreads {
 public:
  LiveThreads(const Dump& dump, std::span<const ThreadAt> threads);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// One whose stack is that near to where any of `waiters` waits. A stack that the dump does not
  /// show is near everything, except at the nearness of a method.
  [[nodiscard]] std::optional<ThreadAt> near(std::span<const ThreadAt> waiters,
                                             Nearness nearness) const;

 private:
  const Dump& dump_;
  std::size_t size_;
  std::optional<ThreadAt> first_;
  std::optional<ThreadAt> without_stack_;
  std::array<std::unordered_map<std::string_view, ThreadAt>, 3> by_code_;
};

}  // namespace aqs::check::dumps
