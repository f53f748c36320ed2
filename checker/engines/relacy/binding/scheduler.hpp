#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>

#include "checker/engines/relacy/binding/locations.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check::relacy {

/// One bit for each thread.
using ThreadSet = std::uint32_t;

constexpr ThreadSet only(unsigned thread) { return ThreadSet{1} << thread; }
constexpr bool holds(ThreadSet set, unsigned thread) { return (set & only(thread)) != 0; }
constexpr ThreadIndex first_of(ThreadSet set) {
  return static_cast<ThreadIndex>(std::countr_zero(set));
}

/// How a step used a location. Two steps commute unless they share one that either of them writes.
struct Access {
  LocationId location = 0;
  bool writes = false;
  /// The step could not have been taken before the location's last write.
  bool waited = false;
};

/// Makes every decision of an execution once staging is over. A step is one op that other threads
/// can affect, with the thread's local ops around it. No step ever disables another thread.
class Scheduler {
 public:
  virtual ~Scheduler() = default;

  /// Who takes the next step; nobody if the rest of this execution is not needed.
  virtual std::optional<ThreadIndex> pick(ThreadSet ready) = 0;
  /// Whether a timeout, a spurious wake-up or the second outcome of `choose` happens.
  virtual bool flip() = 0;
  /// Whether a load, which Relacy would let miss one more store to the location, does.
  virtual bool reads_past(LocationId /*location*/) { return flip(); }
  virtual void stepped(std::span<const Access> /*footprint*/) {}
  /// The execution ends here, because the steps after the first `steps` led back to the same state.
  virtual void cycled(std::uint32_t /*steps*/) {}

  /// Whether every schedule gets tried. If so, an execution in which a thread waited in vain is
  /// dropped, since another covers it. If not, the thread carries on.
  [[nodiscard]] virtual bool is_exhaustive() const = 0;
};

}  // namespace aqs::check::relacy
