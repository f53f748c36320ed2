#include "scenarios/objects/exclusive_lock.hpp"

namespace aqs::check::kinds::rwlock {
namespace {

using T = BasicReentrantReadWriteLock<CheckingLayer>;

constexpr std::array kParameters = {kFairness};
constexpr auto kSharedMethods = std::array{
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
constexpr auto kMethods =
    all_of(exclusive_methods<T>(kWriteLock, kIsWriteLocked), kSharedMethods, queue_queries<T>());

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{.keyword = "rwlock",
                                    .parameters = kParameters,
                                    .methods = kMethods,
                                    .make = LockObject<T>::make,
                                    .condition = condition::kind};
  return kKind;
}

}  // namespace aqs::check::kinds::rwlock
