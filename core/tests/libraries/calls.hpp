#pragma once

#include <aqs/aqs.hpp>

/// The same calls, through whichever copy of the library was compiled with them.
struct Calls {
  using Lock = aqs::ReentrantReadWriteLock;

  aqs::ThreadId (*current_thread)();
  bool (*try_lock)(Lock&);
  void (*lock_both_sides)(Lock&);
  void (*unlock_both_sides)(Lock&);
};

constexpr Calls kOwnCalls{[] { return aqs::current_thread(); },
                          [](Calls::Lock& lock) { return lock.try_lock(); },
                          [](Calls::Lock& lock) {
                            lock.lock();
                            lock.lock_shared();
                          },
                          [](Calls::Lock& lock) {
                            lock.unlock_shared();
                            lock.unlock();
                          }};
