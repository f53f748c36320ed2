#pragma once

// A hang reduced to what makes it one: who takes what, and who then waits for what.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace aqs::check::dumps {

struct SyncObject {
  enum class Type : std::uint8_t {
    lock,
    rwlock,
    non_reentrant_lock,
    semaphore,
    latch,
    barrier,
    condition,
  };

  Type type = Type::lock;
  bool fair = false;
  std::string stands_for;
};

struct Use {
  std::size_t object = 0;  ///< Indexes Reproducer::objects.
  bool shared = false;
};

/// A thread that waits for nothing ends without releasing what it holds.
struct ThreadPlan {
  std::string name;
  bool invented = false;  ///< Whether the dump lacks this thread; `name` then describes it.
  std::string frame;
  std::optional<Use> holds;
  bool lets_others_start = false;  ///< Whether it pauses between taking and waiting.
  std::optional<Use> waits;
  std::optional<Use> would_release;  ///< If its wait ever ended.
};

/// Threads start in order, each running until it pauses, sleeps or ends.
struct Reproducer {
  std::vector<SyncObject> objects;
  std::vector<ThreadPlan> threads;
  std::string simplification;

  Use add(SyncObject object, bool shared = false) {
    objects.push_back(std::move(object));
    return {objects.size() - 1, shared};
  }
};

}  // namespace aqs::check::dumps
