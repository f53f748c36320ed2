#pragma once

#include <atomic>
#include <concepts>
#include <cstdint>

#include "models/layer/values.hpp"

namespace aqs::check {

/// An op's kind and memory orders, small enough for one register.
struct Access {
  constexpr Access(OpKind op_kind, std::memory_order on_success = std::memory_order_seq_cst,
                   std::memory_order on_failure = std::memory_order_seq_cst)
      : kind(op_kind),
        order(static_cast<std::uint8_t>(on_success)),
        failure_order(static_cast<std::uint8_t>(on_failure)) {}

  OpKind kind;
  std::uint8_t order;
  std::uint8_t failure_order;
  std::uint8_t padding = 0;  // Stray bits would make equal stacks differ.
};

/// Out of line and with its arguments in registers, so that no old op lingers in a caller's frame.
Word access_cell(Access access, const CellType& type, Address cell, Word operand, Word expected,
                 Site site);
// These do nothing outside the threads. A node's cell gets a value other than 0 by `first_write`.
void construct_cell(const CellType& type, Address cell, Word value, OpKind first_write, Site site);
void destruct_cell(const CellType& type, Address cell);

/// Whether a weak compare-and-exchange fails for no reason. It never does twice running, since
/// a retry loop would then be a livelock.
bool fails_spuriously(Site site);

/// What atomic and plain variables share. The member holds only the initial value.
template <CellValue T, Name kName>
class Cell {
 public:
  Cell(const Cell&) = delete;
  Cell& operator=(const Cell&) = delete;

  [[nodiscard]] Address address() const { return reinterpret_cast<Address>(this); }

 protected:
  Cell(T initial, OpKind first_write, Site site) : initial_(initial) {
    construct_cell(kCellTypeOf<T, kName>, address(), to_word(initial), first_write, site);
  }
  ~Cell() { destruct_cell(kCellTypeOf<T, kName>, address()); }

  // NOLINTNEXTLINE(modernize-use-nodiscard): a store has no use for the result.
  Word access(Access access, T operand, T expected, Site site) const {
    return access_cell(access, kCellTypeOf<T, kName>, address(), to_word(operand),
                       to_word(expected), site);
  }

 private:
  mutable T initial_;
};

/// `std::atomic`, with each access handed to the runtime.
template <CellValue T, Name kName = "">
class CheckedAtomic : public Cell<T, kName> {
  using Order = std::memory_order;
  static constexpr Order kSeqCst = std::memory_order_seq_cst;

 public:
  using value_type = T;
  static constexpr bool is_always_lock_free = true;

  CheckedAtomic(T initial = T{}, Site site = {}) : Cell<T, kName>(initial, OpKind::store, site) {}

  [[nodiscard]] bool is_lock_free() const { return true; }

  [[nodiscard]] T load(Order order = kSeqCst, Site site = {}) const {
    return from_word<T>(this->access({OpKind::load, order}, T{}, T{}, site));
  }
  void store(T value, Order order = kSeqCst, Site site = {}) {
    this->access({OpKind::store, order}, value, T{}, site);
  }
  T exchange(T value, Order order = kSeqCst, Site site = {}) {
    return update(OpKind::exchange, value, order, site);
  }

  bool compare_exchange_strong(T& expected, T desired, Order success, Order failure,
                               Site site = {}) {
    const Word found =
        this->access({OpKind::compare_exchange, success, failure}, desired, expected, site);
    if (found == to_word(expected)) return true;
    expected = from_word<T>(found);
    return false;
  }
  bool compare_exchange_strong(T& expected, T desired, Order order = kSeqCst, Site site = {}) {
    return compare_exchange_strong(expected, desired, order, failure_order_of(order), site);
  }
  bool compare_exchange_weak(T& expected, T desired, Order success, Order failure, Site site = {}) {
    if (fails_spuriously(site)) return false;
    return compare_exchange_strong(expected, desired, success, failure, site);
  }
  bool compare_exchange_weak(T& expected, T desired, Order order = kSeqCst, Site site = {}) {
    return compare_exchange_weak(expected, desired, order, failure_order_of(order), site);
  }

  T fetch_add(T amount, Order order = kSeqCst, Site site = {})
    requires std::integral<T>
  {
    return update(OpKind::add, amount, order, site);
  }
  T fetch_sub(T amount, Order order = kSeqCst, Site site = {})
    requires std::integral<T>
  {
    return update(OpKind::add, from_word<T>(0 - to_word(amount)), order, site);
  }
  T fetch_and(T bits, Order order = kSeqCst, Site site = {})
    requires std::integral<T>
  {
    return update(OpKind::bit_and, bits, order, site);
  }
  T fetch_or(T bits, Order order = kSeqCst, Site site = {})
    requires std::integral<T>
  {
    return update(OpKind::bit_or, bits, order, site);
  }
  T fetch_xor(T bits, Order order = kSeqCst, Site site = {})
    requires std::integral<T>
  {
    return update(OpKind::bit_xor, bits, order, site);
  }

  operator T() const { return load(); }
  T operator=(T value) { return store(value), value; }
  T operator++(int) { return fetch_add(1); }
  T operator--(int) { return fetch_sub(1); }
  T operator++() { return *this += 1; }
  T operator--() { return *this -= 1; }
  T operator+=(T amount) { return from_word<T>(to_word(fetch_add(amount)) + to_word(amount)); }
  T operator-=(T amount) { return from_word<T>(to_word(fetch_sub(amount)) - to_word(amount)); }
  T operator&=(T bits) { return static_cast<T>(fetch_and(bits) & bits); }
  T operator|=(T bits) { return static_cast<T>(fetch_or(bits) | bits); }
  T operator^=(T bits) { return static_cast<T>(fetch_xor(bits) ^ bits); }

 private:
  T update(OpKind kind, T operand, Order order, Site site) {
    return from_word<T>(this->access({kind, order}, operand, T{}, site));
  }
};

/// An ordinary variable, checked for races.
template <CellValue T, Name kName = "">
class CheckedPlain : public Cell<T, kName> {
 public:
  CheckedPlain(T initial = T{}, Site site = {}) : Cell<T, kName>(initial, OpKind::write, site) {}

  [[nodiscard]] T load(Site site = {}) const {
    return from_word<T>(this->access({OpKind::read}, T{}, T{}, site));
  }
  void store(T value, Site site = {}) { this->access({OpKind::write}, value, T{}, site); }
};

}  // namespace aqs::check
