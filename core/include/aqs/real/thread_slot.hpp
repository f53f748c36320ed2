#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <tuple>

#include "aqs/queue/node.hpp"
#include "aqs/queue/wait_target.hpp"
#include "aqs/real/thread_id.hpp"

namespace aqs::detail {

class ReadHolds;

/// Work that a parked thread does on its own stack for an observer, without ending its park.
class ParkedTask {
 public:
  virtual void run() = 0;

 protected:
  ~ParkedTask() = default;
};

/// A wait queue that a thread may be in.
class QueueEntered {
 public:
  /// In a forked child, takes every thread but `survivor` out. Returns whether that one is in it.
  virtual bool keep_only(ThreadId survivor) = 0;

  QueueEntered* outer = nullptr;

 protected:
  ~QueueEntered() = default;
};

/// A condition that a thread has joined.
struct ConditionEntered {
  std::uintptr_t queue = 0;
  std::uintptr_t condition = 0;
  std::atomic<Status>* status = nullptr;
  const ConditionEntered* outer = nullptr;
};

/// Something to do when a thread exits.
struct Cleanup {
  Cleanup* next = nullptr;
  void (*run)() = nullptr;
};

/// What other threads, and other copies of the library, can reach of one thread. It passes to a
/// later thread, under a new ThreadId.
template <class Layer, class Parker>
struct ThreadSlot {
  Parker parker;
  std::atomic<ThreadId> thread{};
  /// Set only under the mutex, so that a stale id cannot interrupt the slot's next thread.
  std::atomic<bool> interrupted{false};

  // Only for the thread itself, and for a forked child that it is missing from.
  std::atomic<QueueEntered*> queue{nullptr};
  std::tuple<Hazards<Layer>*, ReadHolds*> privates{};
  Cleanup* cleanups = nullptr;

  /// Guards changes to `thread`, and all that follows. The thread cannot leave a wait, and so what
  /// it waits for cannot be destroyed, while an observer holds this.
  std::mutex mutex;
  std::uint64_t serial = 0;  ///< Counts threads from 1.
  long system_id = 0;
  const WaitTarget<Layer>* target = nullptr;
  std::atomic<const ConditionEntered*> condition{nullptr};
  std::atomic<ParkedTask*> task{nullptr};

  ThreadId next_id{};
  ThreadSlot* next_vacant = nullptr;
};

}  // namespace aqs::detail
