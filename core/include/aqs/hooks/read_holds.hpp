#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <unordered_map>

namespace aqs::detail {

/// One thread's read holds, by the address of the lock. A few locks at once need no allocation.
class ReadHolds {
 public:
  [[nodiscard]] int count(std::uintptr_t lock) const {
    for (std::size_t i = 0; i < size_; ++i) {
      if (few_[i].lock == lock) return few_[i].count;
    }
    if (many_.empty()) return 0;
    const auto found = many_.find(lock);
    return found == many_.end() ? 0 : found->second;
  }

  void add(std::uintptr_t lock) {
    for (std::size_t i = 0; i < size_; ++i) {
      if (few_[i].lock == lock) {
        ++few_[i].count;
        return;
      }
    }
    if (size_ < few_.size() && many_.empty()) [[likely]] {
      few_[size_++] = {lock, 1};
    } else {
      ++many_[lock];
    }
  }

  /// Returns false if the thread has no hold on `lock`.
  bool remove(std::uintptr_t lock) {
    for (std::size_t i = 0; i < size_; ++i) {
      if (few_[i].lock != lock) continue;
      if (--few_[i].count == 0) {
        if (i != --size_) few_[i] = few_[size_];
        few_[size_] = {};
      }
      return true;
    }
    const auto found = many_.find(lock);
    if (found == many_.end()) return false;
    if (--found->second == 0) many_.erase(found);
    return true;
  }

 private:
  struct Entry {
    std::uintptr_t lock = 0;
    int count = 0;
  };

  std::size_t size_ = 0;
  std::array<Entry, 8> few_{};
  std::unordered_map<std::uintptr_t, int> many_;
};

}  // namespace aqs::detail
