#pragma once

// Classes that use the compilers' atomic builtins.

#include <array>
#include <atomic>
#include <cassert>
#include <cstdint>

#include "parts.hpp"

/// Each operation starts from 12, and must give and leave what it does on a real processor.
#define GIVES(operation, given, left)           \
  __atomic_store_n(cell, 12, __ATOMIC_SEQ_CST); \
  assert((operation) == T(given) && __atomic_load_n(cell, __ATOMIC_SEQ_CST) == T(left))
#define BOTH_FORMS(name, left)                                        \
  GIVES(__atomic_fetch_##name(cell, 10, __ATOMIC_SEQ_CST), 12, left); \
  GIVES(__atomic_##name##_fetch(cell, 10, __ATOMIC_SEQ_CST), left, left)
#define ALL_FORMS(name, left)                         \
  BOTH_FORMS(name, left);                             \
  GIVES(__sync_fetch_and_##name(cell, 10), 12, left); \
  GIVES(__sync_##name##_and_fetch(cell, 10), left, left)

template <class T>
void try_each_builtin(T* cell) {
  ALL_FORMS(add, 22);
  ALL_FORMS(sub, 2);
  ALL_FORMS(and, 8);
  ALL_FORMS(or, 14);
  ALL_FORMS(xor, 6);
  ALL_FORMS(nand, ~8);
  GIVES(__atomic_exchange_n(cell, 10, __ATOMIC_SEQ_CST), 12, 10);
  GIVES(__sync_lock_test_and_set(cell, 10), 12, 10);
  GIVES((__sync_lock_release(cell), __sync_synchronize(), 0), 0, 0);
  GIVES(__sync_val_compare_and_swap(cell, 12, 10), 12, 10);
  GIVES(__sync_bool_compare_and_swap(cell, 11, 10), 0, 12);
#ifdef __clang__
  BOTH_FORMS(min, 10);
  BOTH_FORMS(max, 12);
#endif
}

template <class Layer>
struct EveryBuiltin : Releases<EveryBuiltin<Layer>, Layer> {
  bool try_acquire(int amount) {
    try_each_builtin(&narrow);
    try_each_builtin(&half);
    try_each_builtin(&word);
    try_each_builtin(&wide);
    assert(!__atomic_test_and_set(&flag, __ATOMIC_SEQ_CST) &&
           __atomic_load_n(&flag, __ATOMIC_SEQ_CST));
    __atomic_clear(&flag, __ATOMIC_SEQ_CST);
    assert(standard.is_lock_free() && __atomic_is_lock_free(sizeof word, &word));
    // The compiler's own helpers for arithmetic are no system calls either.
    assert(__int128{14} / amount == 14 && __uint128_t{14} % amount == 0);
    return true;
  }

  std::int8_t narrow = 0;
  std::uint16_t half = 0;
  std::int32_t word = 0;
  std::uint64_t wide = 0;
  bool flag = false;
  std::atomic<int> standard;
};

/// A lock that is taken in the way that its constructor's argument picks.
template <class Layer>
struct TakenBy : aqs::Synchronizer<TakenBy<Layer>, Layer> {
  enum Way : std::uint8_t { nand, weak_swap, odd_size, wide };

  explicit TakenBy(int chosen) : way(chosen) {}

  bool try_acquire(int) {
    if (way == odd_size) static_cast<void>(three.load());
    if (way == wide) static_cast<void>(sixteen.load());
    // Each caller flips it, so a lost flip would give two of them one answer.
    if (way == nand) return __atomic_fetch_nand(&word, -1, __ATOMIC_SEQ_CST) == 0;
    int expected = 0;
#ifdef __clang__
    return __c11_atomic_compare_exchange_weak(&c_word, &expected, 1, __ATOMIC_SEQ_CST,
                                              __ATOMIC_SEQ_CST);
#else
    return __atomic_compare_exchange_4(&word, &expected, 1, true, __ATOMIC_SEQ_CST,
                                       __ATOMIC_SEQ_CST);
#endif
  }

  const int way;
  int word = 0;
#ifdef __clang__
  _Atomic(int) c_word = 0;
#endif
  std::atomic<std::array<char, 3>> three;
  std::atomic<std::array<char, 16>> sixteen;
};
