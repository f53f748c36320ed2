#pragma once

#include <limits>
#include <stdexcept>
#include <string_view>

#include "aqs/errors.hpp"
#include "aqs/fairness.hpp"
#include "aqs/synchronizer.hpp"

namespace aqs::detail {

template <class Layer>
class LockHooks;

template <class Layer>
struct HookTraits<LockHooks<Layer>> {
  static constexpr std::string_view kName = "aqs::ReentrantLock";
  static constexpr bool kMayNest = false;
  static constexpr bool kHasFairness = true;
};

/// A reentrant lock. The state is the owner's number of holds.
template <class Layer>
class LockHooks : public Synchronizer<LockHooks<Layer>, Layer> {
 public:
  constexpr explicit LockHooks(Fairness fairness = Fairness::non_fair) : fairness_(fairness) {}

  [[nodiscard]] Fairness fairness() const { return fairness_; }
  [[nodiscard]] int exclusive_holds() const { return this->state(); }

  bool try_acquire(int holds) { return try_take(holds, fairness_); }

  bool try_take(int holds, Fairness fairness) {
    if (this->state() == 0) [[likely]] {
      if (fairness == Fairness::fair && this->has_queued_predecessors()) return false;
      // Before the swap, since a thread's first call can fail for want of memory.
      const auto caller = this->current_thread();
      if (!this->compare_and_set_state(0, holds)) return false;
      this->set_owner(caller);
      return true;
    }
    if (!is_held_exclusively()) return false;
    const int held = this->state();  // Anew, so that only the owner ever acts on the count.
    if (holds > std::numeric_limits<int>::max() - held) {
      raise<std::overflow_error>("a lock is held too many times");
    }
    this->set_held_state(held + holds);
    return true;
  }

  bool try_release(int holds) {
    if (!is_held_exclusively()) {
      raise<IllegalMonitorState>("unlock by a thread that does not hold the lock");
    }
    const int left = this->state() - holds;
    if (left != 0) {
      this->set_held_state(left);
      return false;
    }
    this->set_owner({});
    this->set_state(0);
    return true;
  }

  [[nodiscard]] bool is_held_exclusively() const { return this->owner() == this->current_thread(); }

 private:
  Fairness fairness_;
};

}  // namespace aqs::detail
