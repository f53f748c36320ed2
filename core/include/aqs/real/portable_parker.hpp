#pragma once

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "aqs/visibility.hpp"

namespace aqs {

/// A Parker that needs only the standard library.
class AQS_PROCESS_WIDE PortableParker {
 public:
  static constexpr bool kShipped = true;

  bool wait(std::optional<std::chrono::nanoseconds> time) {
    std::unique_lock lock(mutex_);
    const auto posted = [this] { return permit_ || nudged_; };
    if (!time) {
      changed_.wait(lock, posted);
    } else if (time->count() > 0) {
      changed_.wait_for(lock, *time, posted);
    }
    nudged_ = false;
    return std::exchange(permit_, false);
  }

  void unpark() { post(permit_); }
  void nudge() { post(nudged_); }

  /// A thread that was unparking this one has vanished.
  void after_fork() {
    std::construct_at(&mutex_);
    std::construct_at(&changed_);
  }

 private:
  void post(bool& flag) {
    {
      const std::lock_guard lock(mutex_);
      flag = true;
    }
    changed_.notify_one();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  bool permit_ = false;
  bool nudged_ = false;
};

}  // namespace aqs
