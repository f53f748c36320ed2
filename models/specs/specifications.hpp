#pragma once

// The sequential specification of every call. A throw is Java's, and so is the layout of a
// read-write lock's state: read holds in the upper half, write holds in the lower.

#include "models/specs/specification.hpp"

namespace aqs::check::specifications {

// ReentrantLock.
extern const Specification kLock;
extern const Specification kUnlock;
extern const Specification kIsLocked;
extern const Specification kIsHeld;
extern const Specification kHoldCount;

// ReentrantReadWriteLock, which shares kUnlock, kIsHeld and kHoldCount.
extern const Specification kWriteLock;
extern const Specification kIsWriteLocked;
extern const Specification kReadLock;
extern const Specification kReadUnlock;
extern const Specification kReadLockCount;
extern const Specification kReadHoldCount;

// Condition, on its lock's state.
extern const Specification kWait;
extern const Specification kNotify;
extern const Specification kConditionQuery;

// Semaphore.
extern const Specification kAcquire;
extern const Specification kRelease;
extern const Specification kDrain;
extern const Specification kReduce;

// CountDownLatch.
extern const Specification kAwait;
extern const Specification kCountDown;

// Any synchronizer.
extern const Specification kState;
extern const Specification kQueueQuery;
/// These say nothing of the result. Interrupts are still checked, and a watched state must not
/// change.
extern const Specification kUnspecified;
extern const Specification kMayThrow;

}  // namespace aqs::check::specifications
