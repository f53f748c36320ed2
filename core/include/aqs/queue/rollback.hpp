#pragma once

#include <utility>

namespace aqs::detail {

/// Calls `undo` if its scope unwinds before `dismiss`. A `catch (...)` would not do: the C++
/// runtime aborts if it catches a thread's cancellation while another exception is being handled.
template <class Undo>
class Rollback {
 public:
  explicit Rollback(Undo undo) : undo_(std::move(undo)) {}
  Rollback(const Rollback&) = delete;
  Rollback& operator=(const Rollback&) = delete;
  ~Rollback() {
    if (!armed_) return;
    try {
      undo_();
    } catch (...) {  // NOLINT(bugprone-empty-catch): the first failure is the one to report.
    }
  }

  void dismiss() { armed_ = false; }

 private:
  Undo undo_;
  bool armed_ = true;
};

}  // namespace aqs::detail
