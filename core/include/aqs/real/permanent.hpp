#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <new>

#include "aqs/real/process.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

/// Memory for per-thread records, which are reused and never freed. Each has cache lines of its
/// own. The first few hundred come from static storage, so that even a thread's first lock does
/// not allocate.
class AQS_PROCESS_WIDE PermanentMemory {
 public:
  template <class T>
  static T* make() {
    static_assert(alignof(T) <= kCacheLine);
    constexpr std::size_t kSize = (sizeof(T) + kCacheLine - 1) / kCacheLine * kCacheLine;
    PermanentMemory& memory = process::global<PermanentMemory>;
    const std::size_t offset = memory.used_.fetch_add(kSize);
    if (offset + kSize <= memory.bytes_.size()) return new (&memory.bytes_[offset]) T();
    return new (::operator new(kSize, std::align_val_t{kCacheLine})) T();
  }

 private:
  static constexpr std::size_t kCacheLine = 64;

  alignas(kCacheLine) std::array<std::byte, std::size_t{64} << 10U> bytes_{};
  std::atomic<std::size_t> used_{0};
};

}  // namespace aqs::detail
