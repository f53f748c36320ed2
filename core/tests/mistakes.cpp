// Correct as it stands. Each macro adds one mistake for the compiler to name.

#include <aqs/aqs.hpp>

template <class Layer>
struct Gate : aqs::Synchronizer<Gate<Layer>, Layer> {
  bool try_acquire(int /*unused*/) { return this->compare_and_set_state(0, 1); }
};

struct Counter : aqs::LongSynchronizer<Counter, aqs::RealLayer> {
#ifdef NARROW_HOOK
  bool try_acquire(int amount) { return compare_and_set_state(0, amount); }
#else
  bool try_acquire(std::int64_t amount) { return compare_and_set_state(0, amount); }
#endif
};

aqs::ReentrantReadWriteLock lock;
int balance AQS_GUARDED_BY(lock) = 0;

int use_the_library() {
  Gate<aqs::RealLayer> gate;
  gate.acquire(1);
  Counter().acquire(1);
#ifdef MISSING_HOOK
  gate.acquire_shared(1);
#endif

  if (lock.try_lock()) {
    balance = 1;
    lock.unlock();
  }
  lock.lock_shared();
  const int seen = balance;
#ifdef UNGUARDED_WRITE
  balance = 2;
#endif
  lock.unlock_shared();
  return seen;
}

int use_the_guards() {
  {
    aqs::LockGuard guard(lock);
    balance = 1;
    guard.unlock();
    guard.lock_interruptibly();
    balance = 2;
  }
#ifdef WRITE_AFTER_GUARD
  balance = 3;
#endif
  {
    aqs::LockGuard guard(lock, std::defer_lock);
    if (guard.try_lock_for(std::chrono::seconds(1))) {
      balance = 4;
      return 0;
    }
#ifdef WRITE_AFTER_FAILED_TRY
    balance = 5;
#endif
  }
  if (lock.try_lock_shared()) {
    const aqs::SharedLockGuard guard(lock, std::adopt_lock);
    return balance;
  }
  const aqs::SharedLockGuard guard(lock);
#ifdef WRITE_UNDER_SHARED_GUARD
  balance = 6;
#endif
  return balance;
}
