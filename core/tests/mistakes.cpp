// Correct as it stands. Each macro adds one mistake for the compiler to name.

#include <aqs/aqs.hpp>

template <class Layer>
struct Gate : aqs::Synchronizer<Gate<Layer>, Layer> {
  bool try_acquire(int /*unused*/) { return this->compare_and_set_state(0, 1); }
};

aqs::ReentrantReadWriteLock lock;
int balance AQS_GUARDED_BY(lock) = 0;

int use_the_library() {
  Gate<aqs::RealLayer> gate;
  gate.acquire(1);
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
