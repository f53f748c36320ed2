#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "models/runtime/op.hpp"
#include "models/runtime/thread_heap.hpp"

namespace aqs::check {

/// The C++ runtime's record of exceptions being thrown and handled, which it keeps per OS thread.
struct ExceptionState {
  std::uintptr_t caught = 0;
  std::uintptr_t uncaught = 0;

  /// Trades places with the calling OS thread's record.
  void swap_with_current();
};

/// One checked thread: a stack, a heap and its exceptions in flight. A suspended fiber can be
/// copied out and put back, or restarted without unwinding.
class Fiber {
 public:
  enum class Stop : std::uint8_t {
    suspended,
    returned,
    crashed,  ///< A fatal signal; see crash_signal().
    spun,     ///< It used two seconds of processor time without suspending.
  };

  /// All of a suspended fiber, as words. It fits only the fiber that it came from.
  using Image = std::vector<std::uint64_t>;

  Fiber();
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  ~Fiber();

  /// Drops whatever was running. The next resume() calls `entry` with this fiber's heap active.
  void start(std::function<void()> entry);
  Stop resume();
  /// Called on the fiber.
  void suspend();
  /// Called on the fiber: zeroes what returned calls left on the stack, so that it cannot end up
  /// in the padding of later frames and make equal states look different.
  void scrub();

  void save(Image& image) const;
  void restore(std::span<const std::uint64_t> image);

  [[nodiscard]] int crash_signal() const { return crash_signal_; }
  [[nodiscard]] CodeSite crash_site() const { return crash_site_; }
  /// The whole stack, and the part of it that a suspended fiber is using.
  [[nodiscard]] std::span<std::byte> stack() const;
  [[nodiscard]] std::span<std::byte> live_stack() const;
  [[nodiscard]] ThreadHeap& heap() { return heap_; }

 private:
  friend struct FiberAccess;

  void wipe_below(std::byte* top) const;

  std::byte* stack_;
  std::byte* deepest_;            // The lowest stack pointer at which it has been suspended.
  std::byte* context_ = nullptr;  // The suspended stack pointer; registers are saved above it.
  std::byte* resumer_ = nullptr;
  std::function<void()> entry_;
  ThreadHeap heap_;
  ExceptionState exceptions_;
  Stop stop_ = Stop::returned;
  int crash_signal_ = 0;
  CodeSite crash_site_;
};

}  // namespace aqs::check
