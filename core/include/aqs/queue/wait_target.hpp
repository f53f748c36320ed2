#pragma once

#include <cstdint>
#include <string_view>

namespace aqs::detail {

template <class Layer>
class SynchronizerBase;

/// What a thread waits for, as `Layer::Waiting` is told.
template <class Layer>
struct WaitTarget {
  /// What the thread is acquiring, or will acquire after waiting on `object`; it may be null.
  const SynchronizerBase<Layer>* synchronizer = nullptr;
  std::string_view synchronizer_class{};
  bool shared = false;
  int amount = 0;
  bool timed = false;
  /// A condition, or the blocker of a bare park; 0 if the thread waits for the synchronizer itself.
  std::uintptr_t object = 0;
  std::string_view object_class{};
};

}  // namespace aqs::detail
