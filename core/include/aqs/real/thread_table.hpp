#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>
#include <mutex>
#include <utility>

#include "aqs/queue/wait_target.hpp"
#include "aqs/real/permanent.hpp"
#include "aqs/real/process.hpp"
#include "aqs/real/thread_id.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

/// Work that a parked thread does on its own stack for an observer, without ending its park.
class Errand {
 public:
  virtual void run() = 0;

 protected:
  ~Errand() = default;
};

/// What other threads can reach of one thread. It passes to a later thread, under a new ThreadId.
template <class Layer, class Parker>
struct ThreadSlot {
  Parker parker;
  std::atomic<ThreadId> thread{};
  /// Set only under the mutex, so that a stale id cannot interrupt the slot's next thread.
  std::atomic<bool> interrupted{false};

  /// Guards changes to `thread`, and all that follows. The thread cannot leave a wait, and so what
  /// it waits for cannot be destroyed, while an observer holds this.
  std::mutex mutex;
  std::uint64_t serial = 0;  ///< Counts threads from 1.
  long system_id = 0;
  const WaitTarget<Layer>* target = nullptr;
  std::atomic<Errand*> errand{nullptr};

  ThreadId next_id{};
  ThreadSlot* next_vacant = nullptr;
};

/// The slots of all threads that have used the library.
template <class Layer, class Parker>
class AQS_PROCESS_WIDE ThreadTable {
 public:
  using Slot = ThreadSlot<Layer, Parker>;

  static ThreadTable& instance() { return process::global<ThreadTable>; }

  Slot& enter(long system_id) {
    const std::lock_guard table_lock(mutex_);
    Slot& slot = vacant_ != nullptr ? *vacant_ : grow();
    vacant_ = slot.next_vacant;
    const std::lock_guard slot_lock(slot.mutex);
    slot.serial = ++serials_;
    slot.system_id = system_id;
    slot.interrupted.store(false);
    slot.thread.store(slot.next_id);
    return slot;
  }

  void leave(Slot& slot) {
    const ThreadId old = slot.thread.load();
    {
      const std::lock_guard slot_lock(slot.mutex);
      slot.thread.store({});
    }
    slot.parker.wait(std::chrono::nanoseconds::zero());
    // A slot that has run out of generations is retired.
    if (old.generation() == std::numeric_limits<std::uint32_t>::max()) return;
    const std::lock_guard table_lock(mutex_);
    slot.next_id = ThreadId(old.index(), old.generation() + 1);
    slot.next_vacant = std::exchange(vacant_, &slot);
  }

  /// Null if the thread has exited, which it may also do at any later moment.
  Slot* find(ThreadId thread) {
    if (!thread || thread.index() >= size_.load()) return nullptr;
    Slot* slot = entry(thread.index());
    return slot->thread.load() == thread ? slot : nullptr;
  }

  /// Calls `use(slot)` with the slot's mutex held, if the thread has not exited.
  template <class Use>
  void with_thread(ThreadId thread, Use use) {
    Slot* slot = find(thread);
    if (slot == nullptr) return;
    const std::lock_guard lock(slot->mutex);
    if (slot->thread.load() == thread) use(*slot);
  }

  /// The same for every thread.
  template <class Use>
  void for_each_thread(Use use) {
    for (std::uint32_t index = 0; index < size_.load(); ++index) {
      with_thread(entry(index)->thread.load(), use);
    }
  }

 private:
  static constexpr std::uint32_t kChunkSize = 2048;
  using Chunk = std::array<Slot*, kChunkSize>;

  Slot*& entry(std::uint32_t index) {
    Chunk& chunk = index < kChunkSize ? first_chunk_ : *later_chunks_[index / kChunkSize - 1];
    return chunk[index % kChunkSize];
  }

  Slot& grow() {
    const std::uint32_t index = size_.load();
    if (index >= kChunkSize) {
      Chunk*& chunk = later_chunks_.at(index / kChunkSize - 1);
      if (chunk == nullptr) chunk = new Chunk();
    }
    Slot* slot = PermanentMemory::make<Slot>();
    slot->next_id = ThreadId(index, 1);
    entry(index) = slot;
    size_.store(index + 1);
    return *slot;
  }

  std::mutex mutex_;
  Slot* vacant_ = nullptr;
  std::uint64_t serials_ = 0;
  /// Publishes the entries below it, which never change.
  std::atomic<std::uint32_t> size_{0};
  Chunk first_chunk_{};
  std::array<Chunk*, kChunkSize> later_chunks_{};
};

}  // namespace aqs::detail
