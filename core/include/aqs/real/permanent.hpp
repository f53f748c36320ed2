#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <new>

#include "aqs/real/sanitizer.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

/// Memory for per-thread records, which are reused and never freed. Each has cache lines of its
/// own. The first few hundred come from static storage, so that even a thread's first lock does
/// not allocate.
class AQS_PROCESS_WIDE PermanentMemory {
 public:
  template <class T>
  T* make() {
    static_assert(alignof(T) <= kCacheLine);
    constexpr std::size_t kSize = (sizeof(T) + kCacheLine - 1) / kCacheLine * kCacheLine;
    const std::size_t offset = used_.fetch_add(kSize);
    T* record = offset + kSize <= bytes_.size()
                    ? new (&bytes_[offset]) T()
                    : new (::operator new(kSize, std::align_val_t{kCacheLine})) T();
    tsan::handed_on_unobserved(*record);
    return record;
  }

 private:
  static constexpr std::size_t kCacheLine = 64;

  alignas(kCacheLine) std::array<std::byte, std::size_t{96} << 10U> bytes_{};
  std::atomic<std::size_t> used_{0};
};

}  // namespace aqs::detail
