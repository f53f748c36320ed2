#pragma once

// The library, on real threads. Thread dumps are apart, in <aqs/thread_dump.hpp>.

#include "aqs/condition.hpp"
#include "aqs/count_down_latch.hpp"
#include "aqs/cyclic_barrier.hpp"
#include "aqs/errors.hpp"
#include "aqs/lock_guard.hpp"
#include "aqs/lock_support.hpp"
#include "aqs/real_layer.hpp"
#include "aqs/reentrant_lock.hpp"
#include "aqs/reentrant_read_write_lock.hpp"
#include "aqs/semaphore.hpp"
#include "aqs/stamped_reference.hpp"
#include "aqs/synchronizer.hpp"

namespace aqs {

using ReentrantLock = BasicReentrantLock<RealLayer>;
using ReentrantReadWriteLock = BasicReentrantReadWriteLock<RealLayer>;
using Condition = BasicCondition<RealLayer>;
using Semaphore = BasicSemaphore<RealLayer>;
using CountDownLatch = BasicCountDownLatch<RealLayer>;
using CyclicBarrier = BasicCyclicBarrier<RealLayer>;
using InterruptOnStop = BasicInterruptOnStop<RealLayer>;
template <class T>
using StampedReference = BasicStampedReference<T, RealLayer>;

}  // namespace aqs
