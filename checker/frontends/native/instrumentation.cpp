#include "checker/frontends/native/instrumentation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "checker/frontends/native/user_call.hpp"

namespace aqs::check {
namespace {

/// The accesses that were reported outside any call.
struct ReportedAccess {
  Address address;
  bool writes;

  bool operator==(const ReportedAccess&) const = default;
};
std::vector<ReportedAccess>* reported_accesses = nullptr;

void announce(bool writes, Address address, std::size_t size, const Frame* frame) {
  if (UserCall* call = UserCall::current()) {
    writes ? call->will_write(address, size, frame) : call->will_read(address, size, frame);
  } else if (reported_accesses != nullptr) {
    reported_accesses->push_back({address, writes});
  }
}

template <bool kWrites, std::size_t kSize>
void on_access(Address address) {
  announce(kWrites, address, kSize, AQS_THIS_FRAME);
}

template <bool kWrites>
void on_range(Address address, std::size_t size) {
  announce(kWrites, address, size, AQS_THIS_FRAME);
}

/// A copy of the bytes, since the next op may put other values there.
std::vector<Word> read_bytes(const std::byte* source, std::size_t size, const Frame* frame) {
  announce(false, reinterpret_cast<Address>(source), size, frame);
  std::vector<Word> copy(size / sizeof(Word) + 1);
  std::memcpy(copy.data(), source, size);
  return copy;
}

std::byte* on_copy(std::byte* target, const std::byte* source, std::size_t size) {
  const std::vector<Word> copy = read_bytes(source, size, AQS_THIS_FRAME);
  announce(true, reinterpret_cast<Address>(target), size, AQS_THIS_FRAME);
  std::memcpy(target, copy.data(), size);
  return target;
}

std::byte* on_fill(std::byte* target, int value, std::size_t size) {
  announce(true, reinterpret_cast<Address>(target), size, AQS_THIS_FRAME);
  std::memset(target, value, size);
  return target;
}

int on_compare(const std::byte* left, const std::byte* right, std::size_t size) {
  const std::vector<Word> first = read_bytes(left, size, AQS_THIS_FRAME);
  return std::memcmp(first.data(), read_bytes(right, size, AQS_THIS_FRAME).data(), size);
}

std::size_t on_length(const char* text) {
  for (std::size_t length = 0;; ++length) {
    announce(false, reinterpret_cast<Address>(text + length), 1, AQS_THIS_FRAME);
    if (text[length] == '\0') return length;
  }
}

std::memory_order order_from(int flags) {
  // The higher bits are hints for the processor.
  const auto order = static_cast<std::memory_order>(flags & 0xFF);
  return order == std::memory_order_consume ? std::memory_order_acquire : order;
}

template <class T>
T load(Address cell, int order, const Frame* frame) {
  return static_cast<T>(UserCall::current()->atomic(
      {.kind = OpKind::load, .order = order_from(order)}, cell, sizeof(T), frame));
}

template <class T>
T on_load(Address cell, int order) {
  return load<T>(cell, order, AQS_THIS_FRAME);
}

template <class T, OpKind kKind, bool kNegated = false>
T on_update(Address cell, T operand, int order) {
  const Op op{.kind = kKind,
              .order = order_from(order),
              .operand = kNegated ? static_cast<T>(0 - operand) : operand};
  return static_cast<T>(UserCall::current()->atomic(op, cell, sizeof(T), AQS_THIS_FRAME));
}

template <class T>
T swap_if_equal(Address cell, T expected, T desired, int success, int failure, const Frame* frame) {
  const Op op{.kind = OpKind::compare_exchange,
              .order = order_from(success),
              .failure_order = order_from(failure),
              .operand = desired,
              .expected = expected};
  return static_cast<T>(UserCall::current()->atomic(op, cell, sizeof(T), frame));
}

template <class T>
T on_swap_giving_value(Address cell, T expected, T desired, int success, int failure) {
  return swap_if_equal(cell, expected, desired, success, failure, AQS_THIS_FRAME);
}

template <class T>
int swap_or_learn(Address cell, T* expected, T desired, int success, int failure,
                  const Frame* frame) {
  announce(false, reinterpret_cast<Address>(expected), sizeof(T), frame);
  const T wanted = *expected;
  const T found = swap_if_equal(cell, wanted, desired, success, failure, frame);
  if (found == wanted) return 1;
  announce(true, reinterpret_cast<Address>(expected), sizeof(T), frame);
  *expected = found;
  return 0;
}

template <class T>
int on_swap(Address cell, T* expected, T desired, int success, int failure) {
  return swap_or_learn(cell, expected, desired, success, failure, AQS_THIS_FRAME);
}

/// Never twice running, since a retry loop would then be a livelock.
bool fails_spuriously(const Frame* frame) {
  ThreadContext* thread = running_thread();
  if (thread == nullptr) return false;
  thread->failed_spuriously = !thread->failed_spuriously &&
                              happens(Chance::weak_swap_fails, UserCall::current()->site_of(frame));
  return thread->failed_spuriously;
}

bool on_weak_swap() { return fails_spuriously(AQS_THIS_FRAME); }

template <class T>
int on_swap_that_may_fail(Address cell, T* expected, T desired, int success, int failure) {
  if (!fails_spuriously(AQS_THIS_FRAME)) {
    return swap_or_learn(cell, expected, desired, success, failure, AQS_THIS_FRAME);
  }
  const T found = load<T>(cell, failure, AQS_THIS_FRAME);
  announce(true, reinterpret_cast<Address>(expected), sizeof(T), AQS_THIS_FRAME);
  *expected = found;
  return 0;
}

/// A loop, as it is on x86 and Arm, which have no instruction for it.
template <class T>
T on_nand(Address cell, T operand, int order) {
  for (T seen = load<T>(cell, __ATOMIC_RELAXED, AQS_THIS_FRAME);;) {
    const auto desired = static_cast<T>(~(seen & operand));
    const T found = swap_if_equal(cell, seen, desired, order, __ATOMIC_RELAXED, AQS_THIS_FRAME);
    if (std::exchange(seen, found) == found) return found;
  }
}

bool on_is_lock_free(std::size_t size, Address cell) {
  return size <= sizeof(Word) && std::has_single_bit(size) && cell % size == 0;
}

void on_fence(int order) {
  perform({.kind = OpKind::fence,
           .order = order_from(order),
           .site = UserCall::current()->site_of(AQS_THIS_FRAME)});
}

void on_block() {
  // Unoptimised frames have holes, in which what an earlier callee left would tell states apart.
  constexpr std::size_t kDepthOfAnAccess = 1024;
  std::byte below[kDepthOfAnAccess];
  explicit_bzero(below, sizeof below);
  if (UserCall* call = UserCall::current()) call->enter_block(AQS_THIS_FRAME);
}

template <std::size_t kSize>
void add_accesses(Replacements& table) {
  for (const char* variety : {"", "unaligned_", "volatile_", "unaligned_volatile_"}) {
    table[fmt::format("__tsan_{}read{}", variety, kSize)] = address_of(on_access<false, kSize>);
    table[fmt::format("__tsan_{}write{}", variety, kSize)] = address_of(on_access<true, kSize>);
  }
}

template <class T>
void add_atomics(Replacements& table) {
  add_accesses<sizeof(T)>(table);
  const auto add = [&](std::string_view name, auto* function) {
    table[fmt::format("__tsan_atomic{}_{}", 8 * sizeof(T), name)] = address_of(function);
  };
  add("load", on_load<T>);
  add("store", on_update<T, OpKind::store>);
  add("exchange", on_update<T, OpKind::exchange>);
  add("fetch_add", on_update<T, OpKind::add>);
  add("fetch_sub", on_update<T, OpKind::add, true>);
  add("fetch_and", on_update<T, OpKind::bit_and>);
  add("fetch_or", on_update<T, OpKind::bit_or>);
  add("fetch_xor", on_update<T, OpKind::bit_xor>);
  add("fetch_nand", on_nand<T>);
  add("compare_exchange_weak", on_swap_that_may_fail<T>);
  add("compare_exchange_strong", on_swap<T>);
  add("compare_exchange_val", on_swap_giving_value<T>);
}

}  // namespace

void add_instrumentation(Replacements& table) {
  add_atomics<std::uint8_t>(table);
  add_atomics<std::uint16_t>(table);
  add_atomics<std::uint32_t>(table);
  add_atomics<std::uint64_t>(table);
  add_accesses<2 * sizeof(Word)>(table);
  for (const std::string prefix : {"", "__tsan_"}) {
    table[prefix + "memcpy"] = table[prefix + "memmove"] = address_of(on_copy);
    table[prefix + "memset"] = address_of(on_fill);
  }
  table.insert({{"memcmp", address_of(on_compare)},
                {"strlen", address_of(on_length)},
                {"__tsan_read_range", address_of(on_range<false>)},
                {"__tsan_write_range", address_of(on_range<true>)},
                {"__tsan_vptr_read", address_of(on_access<false, sizeof(Address)>)},
                {"__tsan_vptr_update", address_of(on_access<true, sizeof(Address)>)},
                {"__tsan_atomic_thread_fence", address_of(on_fence)},
                {"__atomic_is_lock_free", address_of(on_is_lock_free)},
                {"__sanitizer_cov_trace_pc", address_of(on_block)},
                {"aqs_fails_spuriously", address_of(on_weak_swap)}});
}

bool is_fully_instrumented(const PluginEntry& entry) {
  Calibration memory{};
  std::vector<ReportedAccess> seen;
  reported_accesses = &seen;
  entry.calibrate(memory);
  reported_accesses = nullptr;
  const auto saw = [&](const auto& member, bool writes) {
    return std::ranges::count(seen, ReportedAccess{reinterpret_cast<Address>(&member), writes}) !=
           0;
  };
  return saw(memory.passed, false) && saw(memory.returned, true) &&
         saw(memory.incremented, false) && saw(memory.incremented, true);
}

}  // namespace aqs::check
