#pragma once

#include <cstdint>

#include "models/layer/cells.hpp"
#include "scenarios/clients/contract.hpp"

namespace aqs::check {

/// What a synchronizer has granted, counted from the results of calls alone, so that its own state
/// may mean anything. A grant is entered after the call and a release before it: the ledger never
/// shows more as held than is. Each method fails the thread if the contract is broken, and must be
/// called in a GhostScope.
class Ledger {
 public:
  enum class Mode : std::uint8_t { exclusive, shared };

  /// `supply` is a semaphore's permits or a latch's count.
  Ledger(Contract contract, int supply) : contract_(contract), supply_(supply) {}

  void granted(Mode mode, int amount);
  void releasing(Mode mode, int amount);
  /// Holds the result of an acquire hook to the contract. No other thread may be in a call.
  void attempted_alone(Mode mode, int amount, int result) const;
  void told_held(bool held) const;

  /// A condition's wait gives up all of the caller's holds, and takes them back.
  int give_up_all();
  void take_back(int holds);

  /// Whether the class records the caller, which holds it, as its owner.
  void note_owner(bool is_caller) { records_owner_.store(is_caller); }
  void confirm_owner(bool is_caller);

  /// Calls must be granted in the order in which they take a ticket.
  int take_ticket() { return tickets_.fetch_add(1); }
  void serve(Mode mode, int ticket);

 private:
  void granted_shared(int amount);

  Contract contract_;
  CheckedAtomic<int> supply_;
  CheckedAtomic<ThreadRef> writer_;
  CheckedAtomic<int> holds_;
  CheckedAtomic<int> readers_;
  CheckedAtomic<bool> records_owner_;
  CheckedAtomic<int> tickets_;
  CheckedAtomic<int> served_;
};

}  // namespace aqs::check
