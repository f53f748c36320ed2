#pragma once

// The library's synchronizers on the checking layer. The commonest calls are wrapped, so that a
// trace can group its steps under the line that made them.

#include <string_view>

#include "aqs/checker/threads.hpp"

namespace aqs::checker {
namespace detail {

class NotedCall {
 public:
  NotedCall(aqs::check::Note::Event event, std::string_view text, Layer::Site site);
  NotedCall(const NotedCall&) = delete;
  NotedCall& operator=(const NotedCall&) = delete;
  ~NotedCall();
};

}  // namespace detail

#define AQS_NOTED(event, method)                                                       \
  void method(Layer::Site site = {}) {                                                 \
    const detail::NotedCall noted(aqs::check::Note::Event::event, #method "()", site); \
    Base::method();                                                                    \
  }
#define AQS_NOTED_COUNT(event, method)                                                 \
  void method(int permits = 1, Layer::Site site = {}) {                                \
    const detail::NotedCall noted(aqs::check::Note::Event::event, #method "()", site); \
    Base::method(permits);                                                             \
  }

class ReentrantLock : public BasicReentrantLock<Layer> {
  using Base = BasicReentrantLock<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(call, lock)
  AQS_NOTED(call, lock_interruptibly)
  AQS_NOTED(release, unlock)
};

class ReentrantReadWriteLock : public BasicReentrantReadWriteLock<Layer> {
  using Base = BasicReentrantReadWriteLock<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(call, lock)
  AQS_NOTED(call, lock_interruptibly)
  AQS_NOTED(release, unlock)
  AQS_NOTED(call, lock_shared)
  AQS_NOTED(release, unlock_shared)
};

class Condition : public BasicCondition<Layer> {
  using Base = BasicCondition<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(call, wait)
  AQS_NOTED(call, notify_one)
  AQS_NOTED(call, notify_all)

  template <std::predicate Ready>
  void wait(Ready ready) {
    Base::wait(std::move(ready));
  }
};

class Semaphore : public BasicSemaphore<Layer> {
  using Base = BasicSemaphore<Layer>;

 public:
  using Base::Base;
  AQS_NOTED_COUNT(call, acquire)
  AQS_NOTED_COUNT(release, release)
};

class CountDownLatch : public BasicCountDownLatch<Layer> {
  using Base = BasicCountDownLatch<Layer>;

 public:
  using Base::Base;
  AQS_NOTED(call, wait)
  AQS_NOTED(release, count_down)
};

#undef AQS_NOTED
#undef AQS_NOTED_COUNT

using CyclicBarrier = BasicCyclicBarrier<Layer>;
template <class T>
using StampedReference = BasicStampedReference<T, Layer>;

}  // namespace aqs::checker
