#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check::rc11 {

/// Any number that is one cell's alone. The highest are those of the threads' flags.
using Location = std::uint64_t;
inline constexpr Location kNowhere = ~Location{0};
constexpr Location permit_of(ThreadIndex thread) { return kNowhere - 1 - Location{2} * thread; }
constexpr Location interrupt_flag_of(ThreadIndex thread) { return permit_of(thread) - 1; }

struct Event {
  enum class Type : std::uint8_t { read, write, fence };

  Type type = Type::fence;
  ThreadIndex thread = 0;
  Location location = kNowhere;
  bool atomic = true;
  bool acquires = false;
  bool releases = false;
  bool seq_cst = false;
  bool is_update = false;  ///< A write that is one operation with the event before it.
  /// A read's store; none for the initial value.
  std::optional<std::size_t> source;
  Word value = 0;  ///< A write's.

  void set_order(std::memory_order order);
};

/// An execution. Events are added after all that they follow in their threads or read from.
class Graph {
 public:
  /// `op` reads the store before the last `missed` ones, or its own goes there, or both.
  void add_access(ThreadIndex thread, const Op& op, Location location, std::size_t missed,
                  std::optional<Word> written);
  void add_fence(ThreadIndex thread, std::memory_order order);
  /// A permit or an interrupt flag is updated by seq_cst operations, of which those that set it
  /// release, and its owner's acquire.
  void set_flag(ThreadIndex thread, Location flag);
  void look_at_flag(ThreadIndex thread, Location flag, bool leaves_it_set);
  /// All that `first` has done happens before all that `second` does from now on.
  void synchronise(ThreadIndex first, ThreadIndex second);

  /// Its writes, in modification order.
  [[nodiscard]] std::span<const std::size_t> writes_to(Location location) const;

  std::vector<Event> events;
  std::map<Location, std::vector<std::size_t>> modification_order;
  std::vector<std::pair<std::size_t, std::size_t>> synchronised;

 private:
  void update_flag(ThreadIndex thread, Location flag, bool sets, Word value);
};

}  // namespace aqs::check::rc11
