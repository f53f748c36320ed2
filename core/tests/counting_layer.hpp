#pragma once

#include <aqs/aqs.hpp>
#include <atomic>
#include <functional>
#include <type_traits>

namespace aqs::testing {

/// The real layer, with a count of live nodes, and a way to stop a thread as it cancels.
struct CountingLayer : RealLayer {
  struct Waiting {
    explicit Waiting(const detail::WaitTarget<CountingLayer>& /*target*/) {}
  };

  struct StatusCell : RealLayer::Atomic<detail::Status> {
    void store(detail::Status status, std::memory_order order = std::memory_order_seq_cst) {
      if (status == detail::Status::cancelled && before_cancelled) before_cancelled();
      RealLayer::Atomic<detail::Status>::store(status, order);
    }
  };
  template <class T, Name = "">
  using Atomic =
      std::conditional_t<std::is_same_v<T, detail::Status>, StatusCell, RealLayer::Atomic<T>>;

  template <class T>
  static T* make() {
    ++made;
    ++live;
    return RealLayer::make<T>();
  }
  template <class T>
  static void destroy(T* node) {
    --live;
    RealLayer::destroy(node);
  }

  static inline std::atomic<int> made = 0;
  static inline std::atomic<int> live = 0;
  static inline thread_local std::function<void()> before_cancelled;
};

}  // namespace aqs::testing
