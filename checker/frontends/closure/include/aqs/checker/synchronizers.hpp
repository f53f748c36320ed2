#pragma once

// The library's synchronizers on the checking layer. The commonest calls are wrapped, so that a
// trace can group its steps under the line that made them.

#include <string_view>

#include "aqs/checker/threads.hpp"

namespace aqs::checker {
namespace detail {

class NotedCall {
 public:
  NotedCall(std::string_view text, Layer::Site site);
  NotedCall(const NotedCall&) = delete;
  NotedCall& operator=(const NotedCall&) = delete;
  ~NotedCall();
};

}  // namespace detail

#define AQS_NOTED(method)                             \
  void method(Layer::Site site = {}) {                \
    const detail::NotedCall call(#method "()", site); \
    Base::method();                                   \
  }
#define AQS_NOTED_COUNT(method)                         \
  void method(int permits = 1, Layer::Site site = {}) { \
    const detail::NotedCall call(#method "()", site);   \
    Base::method(permits);                              \
  }

class ReentrantLock : public BasicReentrantLock<Layer> {
  using Base = BasicReentrantLock<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(lock)
  AQS_NOTED(lock_interruptibly)
  AQS_NOTED(unlock)
};

class ReentrantReadWriteLock : public BasicReentrantReadWriteLock<Layer> {
  using Base = BasicReentrantReadWriteLock<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(lock)
  AQS_NOTED(lock_interruptibly)
  AQS_NOTED(unlock)
  AQS_NOTED(lock_shared)
  AQS_NOTED(unlock_shared)
};

class Condition : public BasicCondition<Layer> {
  using Base = BasicCondition<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(wait)
  AQS_NOTED(notify_one)
  AQS_NOTED(notify_all)

  template <std::predicate Ready>
  void wait(Ready ready) {
    Base::wait(std::move(ready));
  }
};

class Semaphore : public BasicSemaphore<Layer> {
  using Base = BasicSemaphore<Layer>;

 public:
  using Base::Base;
  AQS_NOTED_COUNT(acquire)
  AQS_NOTED_COUNT(release)
};

class CountDownLatch : public BasicCountDownLatch<Layer> {
  using Base = BasicCountDownLatch<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(wait)
  AQS_NOTED(count_down)
};

#undef AQS_NOTED
#undef AQS_NOTED_COUNT

using CyclicBarrier = BasicCyclicBarrier<Layer>;
template <class T>
using StampedReference = BasicStampedReference<T, Layer>;

}  // namespace aqs::checker
