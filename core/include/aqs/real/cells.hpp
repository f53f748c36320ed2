#pragma once

#include <atomic>

namespace aqs::detail {

/// Where a checking layer records the caller's line.
struct NoSite {};

/// `std::atomic`, which also accepts a site.
template <class T>
struct RealAtomic : std::atomic<T> {
  using Base = std::atomic<T>;
  using Base::Base;
  using Base::compare_exchange_strong;
  using Base::exchange;
  using Base::load;
  using Base::store;
  using Base::operator=;

  // Forced inline, since an order that is not a constant is compiled as seq_cst.
  [[nodiscard, gnu::always_inline]] T load(std::memory_order order, NoSite /*site*/) const {
    return load(order);
  }
  [[gnu::always_inline]] void store(T value, std::memory_order order, NoSite /*site*/) {
    store(value, order);
  }
  [[gnu::always_inline]] T exchange(T value, std::memory_order order, NoSite /*site*/) {
    return exchange(value, order);
  }
  [[gnu::always_inline]] bool compare_exchange_strong(T& expected, T desired,
                                                      std::memory_order order, NoSite /*site*/) {
    return compare_exchange_strong(expected, desired, order);
  }
};

template <class T>
class RealPlain {
 public:
  constexpr RealPlain(T initial = T{}) : value_(initial) {}

  [[nodiscard]] T load(NoSite /*site*/ = {}) const { return value_; }
  void store(T value, NoSite /*site*/ = {}) { value_ = value; }

 private:
  T value_;
};

}  // namespace aqs::detail
