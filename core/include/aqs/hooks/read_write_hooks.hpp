#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

#include "aqs/errors.hpp"
#include "aqs/fairness.hpp"
#include "aqs/hooks/read_holds.hpp"
#include "aqs/real/sanitizer_notes.hpp"
#include "aqs/synchronizer.hpp"

namespace aqs::detail {

template <class Layer>
class ReadWriteHooks;

template <class Layer>
struct HookTraits<ReadWriteHooks<Layer>> {
  static constexpr std::string_view kName = "aqs::ReentrantReadWriteLock";
  static constexpr bool kMayNest = false;
  static constexpr bool kHasFairness = true;
};

/// A reentrant read-write lock. The state's low half counts the writer's holds, and its high half
/// the holds of all readers.
template <class Layer>
class ReadWriteHooks : public Synchronizer<ReadWriteHooks<Layer>, Layer> {
  using Notes = SanitizerNotes<Layer>;

 public:
  static constexpr int kMaxHolds = 0xFFFF;

  static constexpr int writes_in(int state) { return state & kMaxHolds; }
  static constexpr int reads_in(int state) { return (state >> 16) & kMaxHolds; }

  constexpr explicit ReadWriteHooks(Fairness fairness = Fairness::non_fair) : fairness_(fairness) {}

  [[nodiscard]] Fairness fairness() const { return fairness_; }
  [[nodiscard]] int exclusive_holds() const { return writes_in(this->state()); }
  [[nodiscard]] int callers_read_holds() const { return my_holds().count(key()); }

  /// A condition passes a whole state as `holds`, with any read holds that the writer has.
  bool try_acquire(int holds) { return try_take(holds, fairness_); }

  bool try_take(int holds, Fairness fairness) {
    const int state = this->state();
    if (state == 0) {
      if (fairness == Fairness::fair && this->has_queued_predecessors()) return false;
      const auto caller = this->current_thread();
      if (!this->compare_and_set_state(0, holds)) return false;
      this->set_owner(caller);
      return true;
    }
    if (writes_in(state) == 0 || !is_held_exclusively()) return false;
    const int held = this->state();  // Anew, so that only the owner ever acts on the count.
    if (writes_in(held) + writes_in(holds) > kMaxHolds) {
      raise<std::overflow_error>("a write lock is held too many times");
    }
    this->set_held_state(plus(held, holds));
    return true;
  }

  bool try_release(int holds) {
    if (!is_held_exclusively()) {
      raise<IllegalMonitorState>("unlock by a thread that does not hold the write lock");
    }
    const int left = minus(this->state(), holds);
    if (writes_in(left) != 0) {
      this->set_held_state(left);
      return false;
    }
    this->set_owner({});
    this->set_state(left);
    return true;
  }

  int try_acquire_shared(int /*unused*/) { return try_take_shared(Queue::respect) ? 1 : -1; }
  bool try_barge_shared() { return try_take_shared(Queue::overtake); }

  /// Readers do not hold up other readers, so only the last one has anybody to wake.
  bool try_release_shared(int /*unused*/) {
    if (!my_holds().remove(key())) {
      raise<IllegalMonitorState>("unlock_shared by a thread that does not hold the read lock");
    }
    for (;;) {
      const int state = this->state();
      const int left = minus(state, kOneRead);
      const typename Notes::Leaving leaving(*this);
      if (this->compare_and_set_state(state, left)) return left == 0;
    }
  }

  [[nodiscard]] bool is_held_exclusively() const { return this->owner() == this->current_thread(); }

  /// A reader that queued behind a writer for a second hold would wait for itself.
  /// JDK: `readerShouldBlock`, as `fullTryAcquireShared` applies it.
  [[nodiscard]] bool reader_must_queue() const {
    return callers_read_holds() == 0 && queue_has_priority();
  }

  [[nodiscard]] bool queue_has_priority() const {
    return fairness_ == Fairness::fair ? this->has_queued_predecessors()
                                       : this->first_queued_is_exclusive();
  }

 private:
  enum class Queue : bool { respect, overtake };

  static constexpr int kOneRead = 1 << 16;

  // The count of reads runs into the sign bit.
  static constexpr int plus(int state, int holds) {
    return static_cast<int>(static_cast<unsigned>(state) + static_cast<unsigned>(holds));
  }
  static constexpr int minus(int state, int holds) {
    return static_cast<int>(static_cast<unsigned>(state) - static_cast<unsigned>(holds));
  }

  static ReadHolds& my_holds() { return Layer::template thread_private<ReadHolds>(); }
  [[nodiscard]] std::uintptr_t key() const { return reinterpret_cast<std::uintptr_t>(this); }
  auto& self() { return static_cast<typename Layer::template Refined<ReadWriteHooks>&>(*this); }

  bool try_take_shared(Queue queue) {
    ReadHolds& holds = my_holds();
    for (;;) {
      int state = this->state();
      if (writes_in(state) != 0) {
        if (!is_held_exclusively()) return false;
        state = this->state();
      } else if (queue == Queue::respect && self().reader_must_queue()) {
        return false;
      }
      if (reads_in(state) == kMaxHolds) {
        raise<std::overflow_error>("a read lock is held too many times");
      }
      // Recorded first, since that can fail for want of memory.
      holds.add(key());
      const typename Notes::Entering entering(*this);
      if (this->compare_and_set_state(state, plus(state, kOneRead))) return true;
      holds.remove(key());
    }
  }

  Fairness fairness_;
};

}  // namespace aqs::detail
