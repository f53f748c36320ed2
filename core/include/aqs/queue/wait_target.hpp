#pragma once

#include <cstdint>
#include <string_view>

namespace aqs::detail {

/// A synchronizer, whatever the width of its state. It has the synchronizer's address.
template <class Layer>
struct AnySynchronizer {};

/// What a thread waits for, as `Layer::Waiting` is told.
template <class Layer>
struct WaitTarget {
  /// What the thread is acquiring, or will acquire after waiting on `object`; it may be null.
  const AnySynchronizer<Layer>* synchronizer = nullptr;
  std::string_view synchronizer_class{};
  std::int64_t amount = 0;
  bool long_state = false;
  bool shared = false;
  bool timed = false;
  /// Whether `pthread_cancel` ends the wait.
  bool cancellable = false;
  /// A condition, or the blocker of a bare park; 0 if the thread waits for the synchronizer itself.
  std::uintptr_t object = 0;
  std::string_view object_class{};
};

}  // namespace aqs::detail
