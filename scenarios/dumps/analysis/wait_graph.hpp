#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "scenarios/dumps/analysis/behaviour.hpp"
#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// A position in Dump::threads.
using ThreadAt = std::size_t;

/// Something that threads wait for. Where the dump names no object, those that wait at one line
/// of code are taken to wait for the same.
struct Resource {
  Target target = Target::unknown;
  std::optional<Object> object;
  const Internals* internals = nullptr;
  std::optional<ThreadAt> owner;
  /// A parked thread that is known to keep this lock's writers out by a read hold.
  std::optional<ThreadAt> read_holder;
  std::optional<Mention> absent_owner;  ///< Named as its owner, but not in the dump.
  std::vector<ThreadAt> waiters;        ///< Without a timeout.
  std::vector<ThreadAt> timed_waiters;
};

/// Who waits for what, and who holds that. A thread waits for one thing at most, and a thing has
/// one owner at most, so every search here is linear.
class WaitGraph {
 public:
  /// `dump` must outlive it.
  explicit WaitGraph(const Dump& dump);

  [[nodiscard]] const std::vector<Resource>& resources() const { return resources_; }
  [[nodiscard]] const Behaviour& behaviour(ThreadAt thread) const {
    return nodes_[thread].behaviour;
  }
  /// Null if the thread waits for nothing.
  [[nodiscard]] const Resource* awaited_by(ThreadAt thread) const;
  /// The thread that holds what `thread` waits for.
  [[nodiscard]] std::optional<ThreadAt> next(ThreadAt thread) const;
  /// The threads that wait, without a timeout, for something that `thread` holds.
  [[nodiscard]] const std::vector<ThreadAt>& held_up_by(ThreadAt thread) const {
    return nodes_[thread].held_up;
  }

  /// In each, a thread waits for what the next one holds. Timed waits count.
  [[nodiscard]] std::vector<std::vector<ThreadAt>> cycles() const;
  /// The other threads that cannot go on until some of `threads` do.
  [[nodiscard]] std::vector<ThreadAt> behind(std::span<const ThreadAt> threads) const;

 private:
  struct Node {
    Behaviour behaviour;
    std::optional<std::size_t> awaited;
    std::vector<ThreadAt> held_up;
  };

  void add_waits(const Dump& dump);
  void add_owners(const Dump& dump);

  std::vector<Node> nodes_;
  std::vector<Resource> resources_;
};

}  // namespace aqs::check::dumps
