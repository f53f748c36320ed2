#include <aqs/aqs.hpp>

extern "C" [[gnu::visibility("default")]] void unlock_both_sides(
    aqs::ReentrantReadWriteLock& lock) {
  lock.unlock_shared();
  lock.unlock();
}
