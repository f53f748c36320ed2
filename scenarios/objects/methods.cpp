// Each method of the library's synchronizers, beside the specification that it is held to.

#include "scenarios/objects/methods.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <type_traits>

#include "models/specs/specifications.hpp"
#include "scenarios/objects/builtin_objects.hpp"
#include "scenarios/objects/make_object.hpp"

namespace aqs::check {
namespace {

using namespace specifications;

// The checking layer does not look at times.
constexpr std::chrono::seconds kWhile{1};
constexpr std::chrono::steady_clock::time_point kMoment{};

/// Gives `body` the object, and whichever argument it asks for.
template <class T, class Body>
auto apply(const Invocation& call) {
  T& object = call.object.as<T>();
  if constexpr (std::is_invocable_v<Body, T&>) {
    return Body{}(object);
  } else if constexpr (std::is_invocable_v<Body, T&, int>) {
    return Body{}(object, call.first);
  } else if constexpr (std::is_invocable_v<Body, T&, ThreadRef>) {
    return Body{}(object, ThreadRef(thread_word(static_cast<ThreadIndex>(call.first))));
  } else if constexpr (std::is_invocable_v<Body, T&, CheckedCondition&>) {
    return Body{}(object,
                  call.objects[static_cast<std::size_t>(call.first)]->as<CheckedCondition>());
  } else {
    return Body{}(object, static_cast<BarrierObject&>(call.object).ledger(), call.call);
  }
}

template <class T, class Body>
constexpr MethodInfo method(std::string_view name, CallKind kind,
                            const Specification& specification, Body /*body*/) {
  using Result = decltype(apply<T, Body>(std::declval<Invocation>()));
  return {.name = name,
          .kind = kind,
          .returns = std::is_void_v<Result>         ? Returns::nothing
                     : std::is_same_v<Result, bool> ? Returns::truth
                                                    : Returns::number,
          .specification = &specification,
          .invoke =
              [](const Invocation& call) {
                if constexpr (std::is_void_v<Result>) {
                  apply<T, Body>(call);
                  return 0;
                } else {
                  return static_cast<int>(apply<T, Body>(call));
                }
              },
          .takes = std::is_invocable_v<Body, T&, int>                 ? Takes::optional_count
                   : std::is_invocable_v<Body, T&, ThreadRef>         ? Takes::thread
                   : std::is_invocable_v<Body, T&, CheckedCondition&> ? Takes::condition
                                                                      : Takes::nothing};
}

template <std::size_t... kSizes>
constexpr auto joined(const std::array<MethodInfo, kSizes>&... parts) {
  std::array<MethodInfo, (kSizes + ...)> all{};
  auto next = all.begin();
  ((next = std::ranges::copy(parts, next).out), ...);
  return all;
}

template <class T>
constexpr auto queue_queries() {
  return std::array{
      method<T>("is_fair", CallKind::query, kUnspecified, [](T& t) { return t.is_fair(); }),
      method<T>("has_queued_threads", CallKind::query, kQueueQuery,
                [](T& t) { return t.has_queued_threads(); }),
      method<T>("queue_length", CallKind::query, kQueueQuery,
                [](T& t) { return t.queue_length(); }),
      method<T>("queued_threads", CallKind::query, kQueueQuery,
                [](T& t) { return t.queued_threads().size(); })};
}

template <class T>
constexpr auto exclusive_methods(const Specification& take, const Specification& is_locked) {
  using C = CheckedCondition;
  return std::array{
      method<T>("lock", CallKind::action, take, [](T& m) { m.lock(); }),
      method<T>("lock_interruptibly", CallKind::interruptible, take,
                [](T& m) { m.lock_interruptibly(); }),
      method<T>("try_lock", CallKind::attempt, take, [](T& m) { return m.try_lock(); }),
      method<T>("try_lock_for", CallKind::timed, take, [](T& m) { return m.try_lock_for(kWhile); }),
      method<T>("try_lock_until", CallKind::timed, take,
                [](T& m) { return m.try_lock_until(kMoment); }),
      method<T>("unlock", CallKind::release, kUnlock, [](T& m) { m.unlock(); }),
      method<T>("is_locked", CallKind::query, is_locked, [](T& m) { return m.is_locked(); }),
      method<T>("is_held_by_current_thread", CallKind::query, kIsHeld,
                [](T& m) { return m.is_held_by_current_thread(); }),
      method<T>("hold_count", CallKind::query, kHoldCount, [](T& m) { return m.hold_count(); }),
      method<T>("owner", CallKind::query, kUnspecified,
                [](T& m) { return static_cast<bool>(m.owner()); }),
      method<T>("has_queued_thread", CallKind::query, kQueueQuery,
                [](T& m, ThreadRef t) { return m.has_queued_thread(t); }),
      method<T>("has_waiters", CallKind::query, kConditionQuery,
                [](T& m, C& c) { return m.has_waiters(c); }),
      method<T>("wait_queue_length", CallKind::query, kConditionQuery,
                [](T& m, C& c) { return m.wait_queue_length(c); }),
      method<T>("waiting_threads", CallKind::query, kConditionQuery,
                [](T& m, C& c) { return m.waiting_threads(c).size(); })};
}

constexpr auto read_write_methods() {
  using T = CheckedReadWriteLock;
  return std::array{
      method<T>("lock_shared", CallKind::action, kReadLock, [](T& m) { m.lock_shared(); }),
      method<T>("lock_shared_interruptibly", CallKind::interruptible, kReadLock,
                [](T& m) { m.lock_shared_interruptibly(); }),
      method<T>("try_lock_shared", CallKind::attempt, kReadLock,
                [](T& m) { return m.try_lock_shared(); }),
      method<T>("try_lock_shared_for", CallKind::timed, kReadLock,
                [](T& m) { return m.try_lock_shared_for(kWhile); }),
      method<T>("try_lock_shared_until", CallKind::timed, kReadLock,
                [](T& m) { return m.try_lock_shared_until(kMoment); }),
      method<T>("unlock_shared", CallKind::release, kReadUnlock, [](T& m) { m.unlock_shared(); }),
      method<T>("read_hold_count", CallKind::query, kReadHoldCount,
                [](T& m) { return m.read_hold_count(); }),
      method<T>("write_hold_count", CallKind::query, kHoldCount,
                [](T& m) { return m.write_hold_count(); }),
      method<T>("read_lock_count", CallKind::query, kReadLockCount,
                [](T& m) { return m.read_lock_count(); }),
      method<T>("is_write_locked", CallKind::query, kIsWriteLocked,
                [](T& m) { return m.is_write_locked(); }),
      method<T>("is_write_locked_by_current_thread", CallKind::query, kIsHeld,
                [](T& m) { return m.is_write_locked_by_current_thread(); }),
      method<T>("queued_reader_threads", CallKind::query, kQueueQuery,
                [](T& m) { return m.queued_reader_threads().size(); }),
      method<T>("queued_writer_threads", CallKind::query, kQueueQuery,
                [](T& m) { return m.queued_writer_threads().size(); })};
}

constexpr auto semaphore_methods() {
  using T = CheckedSemaphore;
  return std::array{
      method<T>("acquire", CallKind::interruptible, kAcquire, [](T& s, int n) { s.acquire(n); }),
      method<T>("acquire_uninterruptibly", CallKind::action, kAcquire,
                [](T& s, int n) { s.acquire_uninterruptibly(n); }),
      method<T>("try_acquire", CallKind::attempt, kAcquire,
                [](T& s, int n) { return s.try_acquire(n); }),
      method<T>("try_acquire_for", CallKind::timed, kAcquire,
                [](T& s, int n) { return s.try_acquire_for(n, kWhile); }),
      method<T>("try_acquire_until", CallKind::timed, kAcquire,
                [](T& s, int n) { return s.try_acquire_until(n, kMoment); }),
      method<T>("release", CallKind::release, kRelease, [](T& s, int n) { s.release(n); }),
      method<T>("reduce_permits", CallKind::action, kReduce,
                [](T& s, int n) { s.reduce_permits(n); }),
      // It may well take nothing, so a loop that polls with it makes no progress.
      method<T>("drain_permits", CallKind::query, kDrain, [](T& s) { return s.drain_permits(); }),
      method<T>("available_permits", CallKind::query, kState,
                [](T& s) { return s.available_permits(); })};
}

constexpr auto latch_methods() {
  using T = CheckedLatch;
  return std::array{
      method<T>("count_down", CallKind::release, kCountDown, [](T& l) { l.count_down(); }),
      method<T>("wait", CallKind::interruptible, kAwait, [](T& l) { l.wait(); }),
      method<T>("wait_for", CallKind::timed, kAwait, [](T& l) { return l.wait_for(kWhile); }),
      method<T>("wait_until", CallKind::timed, kAwait, [](T& l) { return l.wait_until(kMoment); }),
      method<T>("count", CallKind::query, kState, [](T& l) { return l.count(); })};
}

constexpr auto condition_methods() {
  using T = CheckedCondition;
  return std::array{
      method<T>("wait", CallKind::interruptible, kWait, [](T& c) { c.wait(); }),
      method<T>("wait_uninterruptibly", CallKind::action, kWait,
                [](T& c) { c.wait_uninterruptibly(); }),
      method<T>("wait_for", CallKind::timed, kWait, [](T& c) { return c.wait_for(kWhile); }),
      method<T>("wait_until", CallKind::timed, kWait, [](T& c) { return c.wait_until(kMoment); }),
      method<T>("notify_one", CallKind::action, kNotify, [](T& c) { c.notify_one(); }),
      method<T>("notify_all", CallKind::action, kNotify, [](T& c) { c.notify_all(); }),
      method<T>("has_waiters", CallKind::query, kConditionQuery,
                [](T& c) { return c.has_waiters(); }),
      method<T>("wait_queue_length", CallKind::query, kConditionQuery,
                [](T& c) { return c.wait_queue_length(); }),
      method<T>("waiting_threads", CallKind::query, kConditionQuery,
                [](T& c) { return c.waiting_threads().size(); })};
}

template <class Arrive>
constexpr MethodInfo arrival(std::string_view name, Arrive /*arrive*/) {
  return method<CheckedBarrier>(
      name, CallKind::interruptible, kMayThrow,
      [](CheckedBarrier& barrier, const BarrierLedger& ledger, const CallSite& call) {
        ledger.arriving();
        try {
          const int index = Arrive{}(barrier);
          ledger.passed(call, index);
          return index;
        } catch (const BrokenBarrier&) {
          ledger.left_by_exception(call);
          ledger.saw_broken();
          throw;
        } catch (...) {
          ledger.left_by_exception(call);
          ledger.saw_cause_to_break();
          throw;
        }
      });
}

constexpr auto barrier_methods() {
  using T = CheckedBarrier;
  return std::array{
      arrival("arrive_and_wait", [](T& b) { return b.arrive_and_wait(); }),
      arrival("arrive_and_wait_for", [](T& b) { return b.arrive_and_wait_for(kWhile); }),
      arrival("arrive_and_wait_until", [](T& b) { return b.arrive_and_wait_until(kMoment); }),
      method<T>("reset", CallKind::action, kUnspecified,
                [](T& b, const BarrierLedger& ledger, const CallSite&) {
                  b.reset();
                  ledger.saw_cause_to_break();
                }),
      method<T>("is_broken", CallKind::query, kUnspecified,
                [](T& b, const BarrierLedger& ledger, const CallSite&) {
                  const bool broken = b.is_broken();
                  if (broken) ledger.saw_broken();
                  return broken;
                }),
      method<T>("number_waiting", CallKind::query, kQueueQuery,
                [](T& b) { return b.number_waiting(); }),
      method<T>("parties", CallKind::query, kUnspecified, [](T& b) { return b.parties(); })};
}

constexpr auto throwing_lock_methods() {
  using T = ThrowingLock;
  return std::array{
      method<T>("lock", CallKind::action, kUnspecified, [](T& t) { t.acquire(T::kTake); }),
      method<T>("lock_and_throw", CallKind::throwing, kMayThrow,
                [](T& t) { t.acquire(T::kThrow); }),
      method<T>("unlock", CallKind::release, kUnspecified, [](T& t) { t.release(T::kTake); })};
}

constexpr auto kLockMethods =
    joined(exclusive_methods<CheckedLock>(kLock, kIsLocked), queue_queries<CheckedLock>());
constexpr auto kReadWriteMethods =
    joined(exclusive_methods<CheckedReadWriteLock>(kWriteLock, kIsWriteLocked),
           read_write_methods(), queue_queries<CheckedReadWriteLock>());
constexpr auto kSemaphoreMethods = joined(semaphore_methods(), queue_queries<CheckedSemaphore>());
constexpr auto kLatchMethods = latch_methods();
constexpr auto kConditionMethods = condition_methods();
constexpr auto kBarrierMethods = barrier_methods();
constexpr auto kThrowingLockMethods = throwing_lock_methods();

}  // namespace

std::span<const MethodInfo> methods_of(ObjectType type) {
  switch (type) {
    case ObjectType::lock: return kLockMethods;
    case ObjectType::rwlock: return kReadWriteMethods;
    case ObjectType::semaphore: return kSemaphoreMethods;
    case ObjectType::latch: return kLatchMethods;
    case ObjectType::barrier: return kBarrierMethods;
    case ObjectType::condition: return kConditionMethods;
    case ObjectType::throwing_lock: return kThrowingLockMethods;
    case ObjectType::plain:
    case ObjectType::atomic: return variable_methods(type);
    default: return custom_methods(type);
  }
}

}  // namespace aqs::check
