#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace aqs::check {

/// Where a checked thread's `new` and `throw` allocate. It can be copied and put back with the
/// thread's stack, and dropped with a thread that is abandoned. Freed blocks are zeroed, so two
/// heaps with the same blocks have the same bytes.
class ThreadHeap {
 public:
  static constexpr std::size_t kCapacity = std::size_t{1} << 20;

  ThreadHeap();
  ThreadHeap(const ThreadHeap&) = delete;
  ThreadHeap& operator=(const ThreadHeap&) = delete;
  ~ThreadHeap();

  /// Sends the calling OS thread's allocations to `heap`, or to the process's heap if it is null.
  /// Returns the previous one.
  static ThreadHeap* activate(ThreadHeap* heap);
  static ThreadHeap* active();
  /// The heap that `address` lies in, if any.
  static ThreadHeap* owner_of(std::uintptr_t address);
  /// Whether `address` is in the heap of a thread other than the running one.
  static bool is_foreign(std::uintptr_t address);

  /// Zeroed memory, or null when the heap is full.
  std::byte* allocate(std::size_t size, std::size_t alignment = 1);
  void deallocate(std::byte* block);
  /// Holds the block around `address` back for a while after it is freed, so that a stale pointer
  /// finds the destructed cell there, and not a new object's.
  void quarantine_when_freed(std::uintptr_t address);

  [[nodiscard]] std::span<std::byte> used() const { return {base_, used_}; }
  /// Replaces the contents by what `used` once showed; an empty span clears the heap.
  void restore(std::span<const std::byte> bytes);

 private:
  template <class Visit>
  void for_each_block(Visit visit);

  std::byte* base_;
  std::size_t used_ = 0;
};

}  // namespace aqs::check
