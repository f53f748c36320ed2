#include "scenarios/clients/contract_rules.hpp"

#include <fmt/format.h>

#include "models/specs/specifications.hpp"

namespace aqs::check {

const Specification& acquisition_in(Contract contract, Mode mode) {
  using namespace specifications;
  if (contract == Contract::rwlock) return mode == Mode::shared ? kReadLock : kWriteLock;
  if (mode == Mode::exclusive) return kLock;
  return contract == Contract::latch ? kAwait : kAcquire;
}

const Specification& release_in(Contract contract, Mode mode) {
  using namespace specifications;
  if (mode == Mode::exclusive) return kUnlock;
  if (contract == Contract::rwlock) return kReadUnlock;
  return contract == Contract::latch ? kCountDown : kRelease;
}

Complaint wrong_grant(Contract contract, Mode mode, int amount, int state) {
  if (mode == Mode::exclusive) {
    const bool has_writer = specifications::kIsWriteLocked.step(state, {}).result != 0;
    return {.text = fmt::format(
                "try_acquire succeeded while {} held the lock; it should have returned false",
                has_writer ? "another thread" : "a reader"),
            .breach = Breach::granted_while_held};
  }
  if (contract == Contract::rwlock) {
    return {.text =
                "try_acquire_shared succeeded while a writer held the lock; it should have "
                "returned a negative number",
            .breach = Breach::granted_while_held};
  }
  if (contract == Contract::latch) {
    return {
        fmt::format("a waiter passed while the count was still {}; try_acquire_shared should "
                    "have returned a negative number",
                    state)};
  }
  return {.text = fmt::format("try_acquire_shared({}) succeeded with {} left of the permits; it "
                              "should have returned a negative number",
                              amount, state),
          .breach = Breach::granted_without_permits};
}

Complaint wrong_refusal(Contract contract, Mode mode, int amount, int state) {
  if (mode == Mode::shared) {
    return {fmt::format("try_acquire_shared({}) failed though {}; it should have succeeded", amount,
                        contract == Contract::semaphore ? "there were enough permits"
                        : contract == Contract::latch   ? "the count had reached zero"
                                                      : "no other thread held the lock to write")};
  }
  if (state != 0)
    return {"try_acquire refused the thread that holds the lock; it should have added a hold"};
  return {.text = "try_acquire failed though nobody held the lock; it should have returned true",
          .breach = Breach::refused_though_free};
}

Complaint overtaking(Mode mode) {
  return {
      fmt::format("it overtook a thread that was already queued; a fair {} should fail while "
                  "has_queued_predecessors()",
                  name_of(mode == Mode::exclusive ? Hook::try_acquire : Hook::try_acquire_shared))};
}

}  // namespace aqs::check
