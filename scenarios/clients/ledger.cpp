#include "scenarios/clients/ledger.hpp"

#include <fmt/format.h>

namespace aqs::check {
namespace {

template <class... Arguments>
[[noreturn, gnu::noinline]] void broken(Breach breach, fmt::format_string<Arguments...> text,
                                        Arguments... arguments) {
  fail(Failure::contract, fmt::format(text, std::move(arguments)...), {}, {breach});
}

ThreadRef caller() { return ThreadRef(self_word()); }

}  // namespace

void Ledger::granted(Mode mode, int amount) {
  if (mode == Mode::shared) return granted_shared(amount);
  if (const ThreadRef writer = writer_.exchange(caller()); writer && writer != caller()) {
    broken(
        Breach::granted_while_held,
        "try_acquire succeeded while another thread held the lock; it should have returned false");
  }
  if (contract_ == Contract::rwlock && readers_.load() != 0) {
    broken(Breach::granted_while_held,
           "try_acquire succeeded while a reader held the lock; it should have returned false");
  }
  holds_.fetch_add(1);
}

void Ledger::granted_shared(int amount) {
  if (contract_ == Contract::rwlock) {
    readers_.fetch_add(1);
    if (!writer_.load()) return;
    broken(Breach::granted_while_held,
           "try_acquire_shared succeeded while a writer held the lock; it should have returned a "
           "negative number");
  }
  if (contract_ == Contract::latch) {
    const int count = supply_.load();
    if (count <= 0) return;
    broken(
        Breach::other,
        "a waiter passed while the count was still {}; try_acquire_shared should have returned a "
        "negative number",
        count);
  }
  if (const int permits = supply_.fetch_sub(amount); permits < amount) {
    broken(
        Breach::granted_without_permits,
        "try_acquire_shared({}) succeeded with {} left of the permits; it should have returned a "
        "negative number",
        amount, permits);
  }
}

void Ledger::releasing(Mode mode, int amount) {
  if (mode == Mode::exclusive) {
    if (holds_.fetch_sub(1) == 1) writer_.store({});
  } else if (contract_ == Contract::rwlock) {
    readers_.fetch_sub(1);
  } else {
    supply_.fetch_add(contract_ == Contract::latch ? -1 : amount);
  }
}

void Ledger::attempted_alone(Mode mode, int amount, int result) const {
  const ThreadRef writer = writer_.load();
  if (mode == Mode::exclusive) {
    if (result != 0) return;
    if (!writer && readers_.load() == 0) {
      broken(Breach::refused_though_free,
             "try_acquire failed though nobody held the lock; it should have returned true");
    }
    if (contract_ == Contract::reentrant_mutex && writer == caller()) {
      broken(Breach::other,
             "try_acquire refused the thread that holds the lock; it should have added a hold");
    }
    return;
  }
  const int supply = supply_.load();
  const bool is_semaphore = contract_ == Contract::semaphore;
  const bool is_open = is_semaphore ? supply >= amount : supply <= 0 && !writer;
  const std::string_view reason = is_semaphore                   ? "there were enough permits"
                                  : contract_ == Contract::latch ? "the count had reached zero"
                                                                 : "no writer held the lock";
  if (is_open && result < 0) {
    broken(Breach::other, "try_acquire_shared({}) failed though {}; it should have succeeded",
           amount, reason);
  }
  if (is_open && result == 0 && (!is_semaphore || supply > amount)) {
    broken(Breach::other,
           "try_acquire_shared({}) returned 0, which says that no other waiter can succeed now; it "
           "should have returned a positive number",
           amount);
  }
}

void Ledger::told_held(bool held) const {
  const ThreadRef writer = writer_.load();
  if (writer == caller()) {
    if (!held)
      broken(Breach::other,
             "is_held_exclusively denied the thread that holds the lock; it should be true");
  } else if (held && (!writer || contract_ == Contract::reentrant_mutex)) {
    // A lock that keeps no owner can only say whether anybody holds it.
    broken(Breach::other,
           "is_held_exclusively was true for a thread that does not hold the lock; it should be "
           "false");
  }
}

int Ledger::give_up_all() {
  writer_.store({});
  return holds_.exchange(0);
}

void Ledger::take_back(int holds) {
  granted(Mode::exclusive, 1);
  holds_.store(holds);
}

void Ledger::confirm_owner(bool is_caller) {
  if (!records_owner_.exchange(false) || is_caller) return;
  broken(Breach::owner_overwritten,
         "its record as the owner was overwritten while it held the lock; try_release should clear "
         "the owner before it frees the state");
}

void Ledger::serve(Mode mode, int ticket) {
  if (served_.fetch_add(1) == ticket) return;
  broken(Breach::other,
         "it overtook a thread that was already queued; a fair {} should fail while "
         "has_queued_predecessors()",
         name_of(mode == Mode::exclusive ? Hook::try_acquire : Hook::try_acquire_shared));
}

}  // namespace aqs::check
