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

/// A check has one audited object.
Holds& callers_holds() { return CheckingLayer::thread_private<Holds>(); }

}  // namespace

const Specification& AuditSpecification::acquisition(Mode mode) const {
  using namespace specifications;
  if (contract_ == Contract::rwlock) return mode == Mode::shared ? kReadLock : kWriteLock;
  if (mode == Mode::exclusive) return kLock;
  return contract_ == Contract::latch ? kAwait : kAcquire;
}

const Specification& AuditSpecification::release(Mode mode) const {
  using namespace specifications;
  if (mode == Mode::exclusive) return kUnlock;
  if (contract_ == Contract::rwlock) return kReadUnlock;
  return contract_ == Contract::latch ? kCountDown : kRelease;
}

void AuditSpecification::granted(Mode mode, int amount) {
  const GhostObject::Met met = object_.take(acquisition(mode), {amount, callers_holds()});
  if (!met.allowed()) wrongly_granted(mode, amount, met.state);
  callers_holds() += acquisition(mode).gain;
}

void AuditSpecification::wrongly_granted(Mode mode, int amount, int state) const {
  if (mode == Mode::exclusive) {
    const bool has_writer = specifications::kIsWriteLocked.step(state, {}).result != 0;
    broken(Breach::granted_while_held,
           "try_acquire succeeded while {} held the lock; it should have returned false",
           has_writer ? "another thread" : "a reader");
  }
  if (contract_ == Contract::rwlock) {
    broken(Breach::granted_while_held,
           "try_acquire_shared succeeded while a writer held the lock; it should have returned a "
           "negative number");
  }
  if (contract_ == Contract::latch) {
    broken(Breach::other,
           "a waiter passed while the count was still {}; try_acquire_shared should have returned "
           "a negative number",
           state);
  }
  broken(Breach::granted_without_permits,
         "try_acquire_shared({}) succeeded with {} left of the permits; it should have returned a "
         "negative number",
         amount, state);
}

void AuditSpecification::releasing(Mode mode, int amount) {
  object_.take(release(mode), {amount, callers_holds()});
  callers_holds() += release(mode).gain;
}

void AuditSpecification::attempted_alone(Mode mode, int amount, int result) const {
  const GhostObject::Met met = object_.preview(acquisition(mode), {amount, callers_holds()});
  if (!met.allowed()) return;
  if (mode == Mode::exclusive) {
    if (result != 0) return;
    if (met.state == 0) {
      broken(Breach::refused_though_free,
             "try_acquire failed though nobody held the lock; it should have returned true");
    }
    if (contract_ != Contract::reentrant_mutex) return;
    broken(Breach::other,
           "try_acquire refused the thread that holds the lock; it should have added a hold");
  }
  if (result < 0) {
    broken(Breach::other, "try_acquire_shared({}) failed though {}; it should have succeeded",
           amount,
           contract_ == Contract::semaphore ? "there were enough permits"
           : contract_ == Contract::latch   ? "the count had reached zero"
                                            : "no writer held the lock");
  }
  const Effect next = acquisition(mode).step(met.effect.state, {1});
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
  broken(Breach::other,
         "it overtook a thread that was already queued; a fair {} should fail while "
         "has_queued_predecessors()",
         name_of(mode == Mode::exclusive ? Hook::try_acquire : Hook::try_acquire_shared));
}

}  // namespace aqs::check
