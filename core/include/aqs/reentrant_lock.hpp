#pragma once

#include "aqs/fairness.hpp"
#include "aqs/hooks/exclusive_lock.hpp"
#include "aqs/hooks/lock_hooks.hpp"

namespace aqs {

/// A mutex that its owner may lock again. It meets the standard's TimedLockable requirements; its
/// methods are described in hooks/exclusive_lock.hpp. An unlock happens before the next lock.
///
/// A thread may destroy it as soon as its own `unlock` returns, if no other will use it again.
template <class Layer>
class AQS_CAPABILITY BasicReentrantLock
    : public detail::ExclusiveLock<detail::LockHooks<Layer>, Layer> {
 public:
  constexpr BasicReentrantLock() : BasicReentrantLock(Fairness::non_fair) {}
  constexpr explicit BasicReentrantLock(Fairness fairness)
      : detail::ExclusiveLock<detail::LockHooks<Layer>, Layer>(fairness) {}
};

}  // namespace aqs
