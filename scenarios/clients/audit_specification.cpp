#include "scenarios/clients/audit_specification.hpp"

#include <fmt/format.h>

#include "models/layer/checking_layer.hpp"
#include "models/specs/specifications.hpp"

namespace aqs::check {
namespace {

template <class... Arguments>
[[noreturn, gnu::noinline]] void broken(Breach breach, fmt::format_string<Arguments...> text,
                                        Arguments... arguments) {
  fail(Failure::contract, fmt::format(text, std::move(arguments)...), {}, {breach});
}

template <class... Arguments>
[[noreturn, gnu::noinline]] void broken(Complaint (*complain)(Arguments...),
                                        Arguments... arguments) {
  const Complaint complaint = complain(arguments...);
  fail(Failure::contract, complaint.text, {}, {complaint.breach});
}

/// A check has one audited object.
Holds& callers_holds() { return CheckingLayer::thread_private<Holds>(); }

}  // namespace

void AuditSpecification::granted(Mode mode, int amount) {
  const Specification& acquisition = acquisition_in(contract_, mode);
  const GhostObject::Met met = object_.take(acquisition, {amount, callers_holds()});
  if (!met.allowed()) broken(wrong_grant, contract_, mode, amount, met.state);
  callers_holds() += acquisition.gain;
}

void AuditSpecification::releasing(Mode mode, int amount) {
  object_.take(release_in(contract_, mode), {amount, callers_holds()});
  callers_holds() += release_in(contract_, mode).gain;
}

void AuditSpecification::attempted_alone(Mode mode, int amount, int result) const {
  const Specification& acquisition = acquisition_in(contract_, mode);
  const GhostObject::Met met = object_.preview(acquisition, {amount, callers_holds()});
  if (!met.allowed()) return;
  if (mode == Mode::exclusive) {
    if (result != 0 || (met.state != 0 && contract_ != Contract::reentrant_mutex)) return;
    broken(wrong_refusal, contract_, mode, amount, met.state);
  }
  if (result < 0) broken(wrong_refusal, contract_, mode, amount, met.state);
  const Effect next = acquisition.step(met.effect.state, {1});
  if (result == 0 && next.outcome == Effect::Outcome::completes) {
    broken(Breach::other,
           "try_acquire_shared({}) returned 0, which says that no other waiter can succeed now; it "
           "should have returned a positive number",
           amount);
  }
}

void AuditSpecification::told_held(bool held) const {
  const bool is_locked = object_.preview(specifications::kIsWriteLocked).effect.result != 0;
  if (callers_holds().exclusive > 0) {
    if (held) return;
    broken(Breach::other,
           "is_held_exclusively denied the thread that holds the lock; it should be true");
  }
  // A lock that keeps no owner can only say whether anybody holds it.
  if (held && (!is_locked || contract_ == Contract::reentrant_mutex)) {
    broken(Breach::other,
           "is_held_exclusively was true for a thread that does not hold the lock; it should be "
           "false");
  }
}

int AuditSpecification::give_up_all() {
  const int holds = callers_holds().exclusive;
  for (int left = holds; left > 0; --left) releasing(Mode::exclusive, 1);
  return holds;
}

void AuditSpecification::take_back(int holds) {
  for (; holds > 0; --holds) granted(Mode::exclusive, 1);
}

void AuditSpecification::confirm_owner(bool is_caller) {
  if (!records_owner_.exchange(false) || is_caller) return;
  broken(Breach::owner_overwritten,
         "its record as the owner was overwritten while it held the lock; try_release should clear "
         "the owner before it frees the state");
}

void AuditSpecification::serve(Mode mode, int ticket) {
  if (served_.fetch_add(1) == ticket) return;
  broken(overtaking, mode);
}

}  // namespace aqs::check
