#pragma once

#include <cstdint>

#include "models/runtime/runtime.hpp"
#include "models/specs/call_contract.hpp"

namespace aqs::check {

/// Holds one call to its specification, from nothing but what the calling thread sees.
///
/// Every write of the state word must be the step that the specification takes from the value it
/// replaced, a call takes its step once, and a call that changes nothing must have seen a value
/// that explains its result. Each call then has a moment, inside it, at which it acts as the
/// sequential object would: the synchronizer is linearizable (Herlihy and Wing, 1990). No shared
/// variable is added, so the search is no larger for it.
class LinearizationMonitor final : public CellWatcher {
 public:
  /// Watches the running thread's ops until it is destroyed.
  LinearizationMonitor(const CallContract& contract, Request request);
  LinearizationMonitor(const LinearizationMonitor&) = delete;
  LinearizationMonitor& operator=(const LinearizationMonitor&) = delete;
  ~LinearizationMonitor();

  // The ways a call ends. Each fails the thread if that end was not allowed.
  void completed(int result) const;
  void failed() const;
  void was_interrupted() const;
  void threw() const;

  /// Whether the call saw a state in which it could not complete.
  [[nodiscard]] bool was_refused() const { return refused_; }

 private:
  void accessed(Word found, Word left, bool wrote) override;
  void took_interrupt(bool was_set) override;
  void restored_interrupt() override { owes_interrupt_ = false; }

  [[nodiscard]] bool is_misuse() const;
  void check_normal_return() const;
  void check_interrupt_kept() const;
  void check_nothing_changed() const;

  const CallContract& contract_;
  Request request_;
  int result_ = 0;
  std::uint8_t steps_ = 0;
  bool took_effect_ = false;  // By a write, or by seeing a state that needs none.
  bool refused_ = false;
  bool overflowed_ = false;
  bool tested_interrupt_ = false;
  bool owes_interrupt_ = false;
};

}  // namespace aqs::check
