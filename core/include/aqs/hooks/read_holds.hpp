#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>

#include "aqs/visibility.hpp"

namespace aqs::detail {

/// One thread's read holds, by the address of the lock. A few locks at once need no allocation,
/// and an entry keeps its lock at a count of zero, so that taking it again costs one store.
class AQS_PROCESS_WIDE ReadHolds {
 public:
  [[nodiscard]] int count(std::uintptr_t lock) const {
    const int spilled = many_.empty() ? 0 : count_in_many(lock);
    for (const Entry& entry : few_) {
      if (entry.lock == lock) return entry.count + spilled;
    }
    return spilled;
  }

  void add(std::uintptr_t lock) {
    for (Entry& entry : few_) {
      if (entry.lock != lock) continue;
      ++entry.count;
      return;
    }
    add_new(lock);
  }

  /// Returns false if the thread has no hold on `lock`.
  bool remove(std::uintptr_t lock) {
    for (Entry& entry : few_) {
      if (entry.lock != lock || entry.count == 0) continue;
      --entry.count;
      return true;
    }
    return remove_from_many(lock);
  }

  /// Calls `visit(lock)` at least once for each lock that is held.
  template <class Visit>
  void for_each_lock(Visit visit) const {
    for (const Entry& entry : few_) {
      if (entry.count != 0) visit(entry.lock);
    }
    for (const auto& [lock, count] : many_) visit(lock);
  }

 private:
  struct Entry {
    std::uintptr_t lock = 0;
    int count = 0;
  };

  [[gnu::noinline]] void add_new(std::uintptr_t lock) {
    for (Entry& entry : few_) {
      if (entry.count != 0) continue;
      entry.lock = lock;
      entry.count = 1;
      return;
    }
    ++many_[lock];
  }

  [[nodiscard, gnu::noinline]] int count_in_many(std::uintptr_t lock) const {
    const auto found = many_.find(lock);
    return found == many_.end() ? 0 : found->second;
  }

  [[gnu::noinline]] bool remove_from_many(std::uintptr_t lock) {
    const auto found = many_.find(lock);
    if (found == many_.end()) return false;
    if (--found->second == 0) many_.erase(found);
    return true;
  }

  std::array<Entry, 8> few_{};
  std::unordered_map<std::uintptr_t, int> many_;
};

}  // namespace aqs::detail
