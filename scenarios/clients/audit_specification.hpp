#pragma once

#include "models/layer/cells.hpp"
#include "models/specs/ghost_object.hpp"
#include "scenarios/clients/contract_rules.hpp"

namespace aqs::check {

/// Holds a user's class to the specifications of the library's own, by the results of its calls
/// alone, so that its state may mean anything. Each method fails the thread, in the terms of the
/// class's hooks, if the contract is broken. Each must be called in a GhostScope.
class AuditSpecification {
 public:
  /// `supply` is a semaphore's permits or a latch's count.
  AuditSpecification(Contract contract, int supply) : contract_(contract), object_(supply) {}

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
  Contract contract_;
  GhostObject object_;
  CheckedAtomic<bool> records_owner_;
  CheckedAtomic<int> tickets_;
  CheckedAtomic<int> served_;
};

}  // namespace aqs::check
