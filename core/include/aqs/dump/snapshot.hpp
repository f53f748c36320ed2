#pragma once

#include <execinfo.h>

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <thread>
#include <unordered_set>
#include <vector>

#include "aqs/aqs.hpp"

namespace aqs::detail {

/// What only a thread itself can tell: its stack and its read locks.
template <class Layer>
class SelfReport final : public ParkedTask {
 public:
  explicit SelfReport(ThreadId thread) : thread_(thread) {}

  /// It allocates nothing, so that a dump cannot make a wait fail.
  void run() override {
    if (Layer::current_thread() == thread_) {
      depth_ = static_cast<std::size_t>(backtrace(stack_.data(), static_cast<int>(stack_.size())));
      Layer::template thread_private<ReadHolds>().for_each_lock([this](std::uintptr_t lock) {
        if (read_count_ < read_locks_.size()) read_locks_[read_count_++] = lock;
      });
    }
    done_.store(true);
  }

  [[nodiscard]] bool done() const { return done_.load(); }
  [[nodiscard]] std::span<void* const> stack() const { return {stack_.data(), depth_}; }
  [[nodiscard]] std::span<const std::uintptr_t> read_locks() const {
    return {read_locks_.data(), read_count_};
  }

 private:
  ThreadId thread_;
  std::array<void*, 48> stack_{};
  std::size_t depth_ = 0;
  std::array<std::uintptr_t, 32> read_locks_{};
  std::size_t read_count_ = 0;
  std::atomic<bool> done_{false};
};

/// The threads that have used the library, and what they wait for. Nothing is stopped to take it,
/// so it is exact only for threads that are stuck.
template <class Layer>
class Snapshot {
  using Table = typename Layer::Threads;
  using Slot = typename Table::Slot;

 public:
  struct Wait {
    std::uintptr_t object = 0;  ///< 0 for a park with no blocker.
    std::string_view kind;
    bool acquiring = false;
    bool shared = false;
    std::int64_t amount = 0;
    bool timed = false;
  };

  struct Thread {
    explicit Thread(Slot& from)
        : id(from.thread.load()), serial(from.serial), system_id(from.system_id), slot(from) {}

    ThreadId id;
    std::uint64_t serial;
    long system_id;
    Slot& slot;
    std::optional<Wait> wait;
    SelfReport<Layer> report{id};
  };

  struct Object {
    std::string_view kind;
    std::string facts;  ///< Such as " fair=0 permits=2".
    std::optional<ThreadId> owner;
    std::uintptr_t lock = 0;  ///< A condition's.
    std::vector<ThreadId> queue;
    std::unordered_set<ThreadId> queued;
  };

  Snapshot() {
    // First uses take locks and load libraries, which must not happen under a thread's mutex.
    Hazards<Layer>::mine();
    SelfReport<Layer>(Layer::current_thread()).run();

    Table::instance().for_each_thread([this](Slot& slot) {
      Thread& thread = threads_.emplace_back(slot);
      if (slot.target != nullptr) thread.wait = examine(*slot.target, thread.id);
    });
    collect_reports();
  }

  [[nodiscard]] const std::deque<Thread>& threads() const { return threads_; }
  [[nodiscard]] const std::map<std::uintptr_t, Object>& objects() const { return objects_; }

 private:
  using Base = SynchronizerBase<Layer>;
  using LongBase = SynchronizerBase<Layer, std::int64_t>;

  Wait examine(const WaitTarget<Layer>& target, ThreadId thread) {
    const auto address = reinterpret_cast<std::uintptr_t>(target.synchronizer);
    if (target.synchronizer != nullptr) {
      const auto [entry, fresh] = objects_.try_emplace(address);
      if (fresh && target.long_state) {
        describe(static_cast<const LongBase&>(*target.synchronizer), target, entry->second);
      } else if (fresh) {
        describe(static_cast<const Base&>(*target.synchronizer), target, entry->second);
      }
      // A thread that has been notified now waits for the lock, though it has not woken.
      if (target.object == 0 || entry->second.queued.contains(thread)) {
        const bool timed = target.timed && target.object == 0;
        return {address, target.synchronizer_class, true, target.shared, target.amount, timed};
      }
      Object& condition = objects_[target.object];
      condition.kind = target.object_class;
      condition.lock = address;
    }
    return {.object = target.object, .kind = target.object_class, .timed = target.timed};
  }

  template <template <class> class Hooks>
  static const Hooks<Layer>* as(const Base& base, std::string_view kind) {
    return kind == HookTraits<Hooks<Layer>>::kName ? static_cast<const Hooks<Layer>*>(&base)
                                                   : nullptr;
  }

  template <class State>
  static void describe(const SynchronizerBase<Layer, State>& base, const WaitTarget<Layer>& target,
                       Object& object) {
    object.kind = target.synchronizer_class;
    if (!describe_built_in(base, object)) {
      object.facts = " state=" + std::to_string(base.state());
      // A custom class need not record an owner, so nobody does not mean free.
      if (const ThreadId owner = base.owner()) object.owner = owner;
    }
    object.queue = base.queued_threads();
    object.queued.insert(object.queue.begin(), object.queue.end());
  }

  static bool describe_built_in(const LongBase& /*base*/, Object& /*object*/) { return false; }

  static bool describe_built_in(const Base& base, Object& object) {
    const auto add = [&object](std::string_view name, int value) {
      object.facts.append(" ").append(name).append("=").append(std::to_string(value));
    };
    const std::string_view kind = object.kind;
    const int state = base.state();
    if (const auto* lock = as<LockHooks>(base, kind)) {
      add("fair", lock->fairness() == Fairness::fair);
      object.owner = base.owner();
    } else if (const auto* read_write = as<ReadWriteHooks>(base, kind)) {
      add("fair", read_write->fairness() == Fairness::fair);
      add("readers", read_write->reads_in(state));
      object.owner = base.owner();
    } else if (const auto* semaphore = as<SemaphoreHooks>(base, kind)) {
      add("fair", semaphore->fairness() == Fairness::fair);
      add("permits", state);
    } else if (as<LatchHooks>(base, kind) != nullptr) {
      add("count", state);
    }
    return !object.facts.empty();
  }

  void collect_reports() {
    using Clock = std::chrono::steady_clock;
    for (Thread& thread : threads_) {
      if (!thread.wait) continue;
      thread.slot.task.store(&thread.report);
      thread.slot.parker.nudge();
    }
    // A thread that has stopped waiting meanwhile may never answer.
    const auto deadline = Clock::now() + std::chrono::seconds(1);
    for (Thread& thread : threads_) {
      if (!thread.wait) continue;
      while (!thread.report.done() && still_waits(thread) && Clock::now() < deadline) {
        std::this_thread::sleep_for(std::chrono::microseconds(200));
      }
      const std::lock_guard lock(thread.slot.mutex);
      thread.slot.task.store(nullptr);
    }
  }

  static bool still_waits(Thread& thread) {
    const std::lock_guard lock(thread.slot.mutex);
    return thread.slot.target != nullptr;
  }

  std::deque<Thread> threads_;
  std::map<std::uintptr_t, Object> objects_;
};

}  // namespace aqs::detail
