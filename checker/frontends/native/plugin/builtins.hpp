#pragma once

// Makes up for what compilers do otherwise under -fsanitize=thread. It comes before all else.

// The class must be compiled as it ships. Code that finds the sanitizer would include its headers,
// which may not be installed, and often trades fences for stronger orders.
#undef __SANITIZE_THREAD__
#if defined(__has_feature) && defined(__has_extension)
#define AQS_SECOND(first, second, ...) second
#define AQS_SECOND_OF(...) AQS_SECOND(__VA_ARGS__)
#define AQS_HIDDEN_thread_sanitizer ~, 0
#define AQS_HIDDEN___thread_sanitizer__ ~, 0
#undef __has_feature
// Each feature counts as an extension too.
#define __has_feature(name) AQS_SECOND_OF(AQS_HIDDEN_##name, __has_extension(name), ~)
#endif

// Clang reports a weak compare-and-exchange as a strong one, so its spurious failure is made here.
extern "C" bool aqs_fails_spuriously() noexcept;
#define AQS_WEAK_OR_STRONG(builtin, cell, expected, desired, weak, success, failure)  \
  ((weak) && aqs_fails_spuriously() ? (__atomic_load(cell, expected, failure), false) \
                                    : builtin(cell, expected, desired, false, success, failure))
#define __atomic_compare_exchange_n(...) \
  AQS_WEAK_OR_STRONG(__atomic_compare_exchange_n, __VA_ARGS__)
#define __atomic_compare_exchange(...) AQS_WEAK_OR_STRONG(__atomic_compare_exchange, __VA_ARGS__)

#ifdef __clang__

#define __c11_atomic_compare_exchange_weak(cell, expected, desired, success, failure) \
  (aqs_fails_spuriously()                                                             \
       ? (*(expected) = __c11_atomic_load(cell, failure), false)                      \
       : __c11_atomic_compare_exchange_strong(cell, expected, desired, success, failure))

namespace aqs::check {

/// Clang's minimum and maximum, which it does not report at all.
template <bool kMaximum, bool kReturnsNew, class Cell, class Operand>
auto atomic_extreme(Cell* cell, Operand operand, int order = __ATOMIC_SEQ_CST) {
  auto bound = static_cast<Cell>(operand);
  auto found = bound;
  __atomic_load(cell, &found, __ATOMIC_RELAXED);
  for (;;) {
    auto left = (kMaximum ? found < bound : bound < found) ? bound : found;
    if (__atomic_compare_exchange(cell, &found, &left, false, order, __ATOMIC_RELAXED)) {
      return kReturnsNew ? left : found;
    }
  }
}

}  // namespace aqs::check

#define __atomic_fetch_min(...) (::aqs::check::atomic_extreme<false, false>(__VA_ARGS__))
#define __atomic_fetch_max(...) (::aqs::check::atomic_extreme<true, false>(__VA_ARGS__))
#define __atomic_min_fetch(...) (::aqs::check::atomic_extreme<false, true>(__VA_ARGS__))
#define __atomic_max_fetch(...) (::aqs::check::atomic_extreme<true, true>(__VA_ARGS__))
#define __sync_fetch_and_min __atomic_fetch_min
#define __sync_fetch_and_max __atomic_fetch_max
#define __sync_fetch_and_umin __atomic_fetch_min
#define __sync_fetch_and_umax __atomic_fetch_max

#endif
