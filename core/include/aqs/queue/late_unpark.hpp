#pragma once

namespace aqs::detail {

/// Keeps back the last `unpark` after `begin` until the end of its own scope, where a layer can.
///
/// A woken thread often preempts its waker. If it then destroyed the synchronizer, it would wait
/// for a release that is not running. To the woken thread, a late permit is only a slow wake-up.
template <class Layer>
struct LateUnpark {
  void begin() {}
};

template <class Layer>
  requires requires { Layer::hold_unpark(); }
struct LateUnpark<Layer> {
  LateUnpark() = default;
  LateUnpark(const LateUnpark&) = delete;
  LateUnpark& operator=(const LateUnpark&) = delete;
  [[gnu::always_inline]] ~LateUnpark() {
    if (begun_) Layer::send_unpark();
  }

  [[gnu::always_inline]] void begin() {
    begun_ = true;
    Layer::hold_unpark();
  }

 private:
  bool begun_ = false;
};

}  // namespace aqs::detail
