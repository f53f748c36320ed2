#pragma once

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <system_error>
#include <utility>

#include "aqs/real/thread_id.hpp"
#include "aqs/real/thread_slot.hpp"
#include "aqs/visibility.hpp"

#ifdef __linux__
#include <sys/syscall.h>
#endif

namespace aqs::detail {

/// The kernel's number for the calling thread, or 0 where there is none.
inline long system_thread_id() {
#ifdef __linux__
  return syscall(SYS_gettid);
#else
  return 0;
#endif
}

/// The slots of all threads that have used the library.
template <class Layer, class Parker>
class AQS_PROCESS_WIDE ThreadTable {
 public:
  using Slot = ThreadSlot<Layer, Parker>;

  static ThreadTable& instance() { return Layer::template global<ThreadTable>(); }

  /// Gives the thread a slot if it has none. `on_exit` gets the slot when the thread exits.
  Slot& slot_of_caller(void (*on_exit)(void*)) {
    const std::lock_guard table_lock(mutex_);
    if (!has_key_.load()) {
      require(pthread_key_create(&key_, on_exit));
      has_key_.store(true);
    }
    if (Slot* slot = bound_slot()) return *slot;
    if (vacant_ == nullptr) vacant_ = &grow();
    require(pthread_setspecific(key_, vacant_));
    Slot& slot = *std::exchange(vacant_, vacant_->next_vacant);
    const std::lock_guard slot_lock(slot.mutex);
    slot.serial = ++serials_;
    slot.system_id = system_thread_id();
    slot.interrupted.store(false);
    slot.thread.store(slot.next_id);
    return slot;
  }

  /// The system unbinds a slot before it calls `on_exit`, and calls again if it is bound anew.
  bool rebind(Slot& slot) { return pthread_setspecific(key_, &slot) == 0; }

  void leave(Slot& slot) {
    pthread_setspecific(key_, nullptr);
    const ThreadId old = slot.thread.load();
    {
      const std::lock_guard slot_lock(slot.mutex);
      slot.thread.store({});
    }
    slot.parker.wait(std::chrono::nanoseconds::zero());
    // A slot that has run out of generations is retired.
    if (old.generation() == ThreadId::kLastGeneration) return;
    const std::lock_guard table_lock(mutex_);
    slot.next_id = ThreadId(tag(), old.generation() + 1, old.index());
    slot.next_vacant = std::exchange(vacant_, &slot);
  }

  /// Null if the thread has exited, which it may also do at any later moment.
  Slot* find(ThreadId thread) {
    if (!thread) return nullptr;
    if (thread.table() != tag()) report_stranger();
    if (thread.index() >= size_.load()) return nullptr;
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

  /// In a forked child, ends every other thread and its waits. Returns the caller's id, if any.
  ThreadId after_fork() {
    std::construct_at(&mutex_);
    // Any other slot may be locked or half written, so none is used again.
    vacant_ = nullptr;
    Slot* const own = has_key_.load() ? bound_slot() : nullptr;
    const ThreadId survivor = own != nullptr ? own->thread.load() : ThreadId{};
    if (own != nullptr) {
      std::construct_at(&own->mutex);
      own->system_id = system_thread_id();
      own->task.store(nullptr);
      if constexpr (requires { own->parker.after_fork(); }) own->parker.after_fork();
    }
    for (std::uint32_t index = 0; index < size_.load(); ++index) {
      Slot& slot = *entry(index);
      if (&slot == own || !slot.thread.load()) continue;
      slot.thread.store({});
      // It may have forked in a hook, behind a node that will now never wake it.
      if (end_waits(slot, survivor) && own != nullptr) own->parker.unpark();
    }
    return survivor;
  }

 private:
  static constexpr std::uint32_t kChunkSize = 2048;
  using Chunk = std::array<Slot*, kChunkSize>;

  static void require(int error) {
    if (error == 0) return;
    throw std::system_error(error, std::generic_category(), "aqs cannot watch for thread exit");
  }

  /// Going on would lose a wake-up, and the caller may be a destructor.
  [[noreturn, gnu::cold, gnu::noinline]] static void report_stranger() {
    std::fputs(
        "aqs: a synchronizer or a ThreadId has passed between two copies of the library that "
        "cannot share their threads. Build both from one version with the same options, load them "
        "into one namespace, and keep their .note.aqs sections.\n",
        stderr);
    std::abort();
  }

  /// Returns whether `survivor` is in one of the same queues.
  static bool end_waits(Slot& slot, ThreadId survivor) {
    // The condition itself may be gone. If not, it passes over a node that has departed.
    for (auto* entered = slot.condition.load(); entered != nullptr; entered = entered->outer) {
      Status waiting = Status::condition;
      entered->status->compare_exchange_strong(waiting, Status::cancelled);
    }
    bool met = false;
    for (QueueEntered* queue = slot.queue.load(); queue != nullptr; queue = queue->outer) {
      met |= queue->keep_only(survivor);
    }
    return met;
  }

  /// Is part of every id, so that no other table gives out the same ones.
  [[nodiscard]] std::uint64_t tag() const {
    constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
    return (reinterpret_cast<std::uintptr_t>(this) * kGoldenRatio) >> (64 - ThreadId::kTableBits);
  }

  [[nodiscard]] Slot* bound_slot() const { return static_cast<Slot*>(pthread_getspecific(key_)); }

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
    Slot* slot = Layer::template make_permanent<Slot>();
    slot->next_id = ThreadId(tag(), 1, index);
    entry(index) = slot;
    size_.store(index + 1);
    return *slot;
  }

  std::mutex mutex_;
  std::atomic<bool> has_key_{false};
  pthread_key_t key_{};
  Slot* vacant_ = nullptr;
  std::uint64_t serials_ = 0;
  /// Publishes the entries below it, which never change.
  std::atomic<std::uint32_t> size_{0};
  Chunk first_chunk_{};
  std::array<Chunk*, (1U << ThreadId::kIndexBits) / kChunkSize - 1> later_chunks_{};
};

}  // namespace aqs::detail
