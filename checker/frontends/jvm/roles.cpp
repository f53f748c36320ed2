#include "checker/frontends/jvm/roles.hpp"

#include <algorithm>
#include <array>

#include "checker/frontends/jvm/machine/class_loader.hpp"

namespace aqs::check::jvm {
namespace {

struct JavaName {
  std::string_view name;
  std::string_view descriptor;  ///< With "?" for the type of the state.
};

constexpr std::string_view kTimed = "(JLjava/util/concurrent/TimeUnit;)Z";

/// By CustomMethod.
constexpr std::array<JavaName, 21> kNames = {{{"acquire", "(?)V"},
                                              {"acquireInterruptibly", "(?)V"},
                                              {"tryAcquire", "(?)Z"},
                                              {"tryAcquireNanos", "(?J)Z"},
                                              {"release", "(?)Z"},
                                              {"acquireShared", "(?)V"},
                                              {"acquireSharedInterruptibly", "(?)V"},
                                              {"tryAcquireShared", "(?)?"},
                                              {"tryAcquireSharedNanos", "(?J)Z"},
                                              {"releaseShared", "(?)Z"},
                                              {"isHeldExclusively", "()Z"},
                                              {"getState", "()?"},
                                              {"hasQueuedThreads", "()Z"},
                                              {"hasQueuedPredecessors", "()Z"},
                                              {"hasContended", "()Z"},
                                              {"getQueueLength", "()I"},
                                              {"await", "()V"},
                                              {"awaitUninterruptibly", "()V"},
                                              {"await", kTimed},
                                              {"signal", "()V"},
                                              {"signalAll", "()V"}}};

/// In the order of the exclusive roles, and of the shared ones.
constexpr std::array<JavaName, 5> kLockNames = {{{"lock", "()V"},
                                                 {"lockInterruptibly", "()V"},
                                                 {"tryLock", "()Z"},
                                                 {"tryLock", kTimed},
                                                 {"unlock", "()V"}}};

}  // namespace

Method& synchronizers_method(Class& type, CustomMethod role) {
  const JavaName& java = kNames.at(static_cast<std::size_t>(role));
  std::string descriptor(java.descriptor);
  std::ranges::replace(descriptor, '?', type.extends(kQueueClass) ? 'I' : 'J');
  return *type.find_method(java.name, descriptor);
}

Method* locks_method(Class& lock, CustomMethod role) {
  if (role > CustomMethod::release_shared) return nullptr;
  const JavaName& java = kLockNames[static_cast<std::size_t>(role) % kLockNames.size()];
  return lock.find_method(java.name, java.descriptor);
}

Method* conditions_method(Class& condition, CustomMethod role) {
  if (role == CustomMethod::has_waiters) return condition.find_method("hasWaiters", "()Z");
  if (role == CustomMethod::wait_queue_length)
    return condition.find_method("getWaitQueueLength", "()I");
  const JavaName& java = kNames.at(static_cast<std::size_t>(role));
  return condition.find_method(java.name, java.descriptor);
}

}  // namespace aqs::check::jvm
