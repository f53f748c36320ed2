#pragma once

// What one thread is doing, from its own lines alone.

#include <cstdint>
#include <optional>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

enum class Target : std::uint8_t {
  // These have an owner.
  monitor,
  class_initialization,
  lock,
  rwlock,
  other_lock,  ///< A StampedLock or a user's own, which need not record its owner.
  // Any thread may end a wait for these.
  semaphore,
  latch,
  barrier,
  condition,
  queue_item,
  notification,
  future,
  thread_end,
  unknown,
};

constexpr bool has_owner(Target target) { return target <= Target::other_lock; }
constexpr bool is_monitor(Target target) { return target <= Target::class_initialization; }

struct Wait {
  Target target = Target::unknown;
  bool shared = false;
  bool timed = false;
};

/// From least to most likely to end another thread's wait.
enum class Activity : std::uint8_t {
  waiting,       ///< With no timeout.
  idle,          ///< A pool's thread that has no task.
  housekeeping,  ///< The platform's own.
  standing_by,   ///< Taking this dump, or a main thread that only keeps the process alive.
  listening,     ///< For a connection or for input.
  pausing,       ///< Asleep, or in a timed wait.
  running,
};

struct Behaviour {
  Activity activity = Activity::running;
  std::optional<Wait> wait;
  bool main = false;
};

Behaviour behaviour_of(const DumpedThread& thread, const Dump& dump);

}  // namespace aqs::check::dumps
