#include "scenarios/clients/checks.hpp"

namespace aqs::check {
namespace {

constexpr AuditCheck kSemaphoreChecks[] = {
    {.name = "alone",
     .promise = "It grants the permits that it has, and says whether any are left",
     .threads = R"(
thread user {
  repeat 4 { it.try_acquire_shared(1) }
  it.release_shared(1)
  repeat 2 { it.try_acquire_shared(1) }
})",
     .arguments = "3",
     .cost = Cost::one_thread,
     .reach = Reach::both},
    {.name = "several-alone",
     .promise = "It grants several permits at once, all of them or none",
     .threads = R"(
thread user {
  it.try_acquire_shared(4); it.try_acquire_shared(2); it.try_acquire_shared(2)
  it.release_shared(2)
  it.try_acquire_shared(4); it.try_acquire_shared(3); it.try_acquire_shared(1)
})",
     .arguments = "3",
     .cost = Cost::one_thread,
     .reach = Reach::both},
    {.name = "starts-empty",
     .promise = "It can start with no permits, and any thread can add some",
     .threads = R"(
staged thread taker { it.try_acquire_shared(1) }
staged thread giver { it.release_shared(1); it.release_shared(2) }
finally { it.try_acquire_shared(3); it.try_acquire_shared(1) })",
     .arguments = "0",
     .cost = Cost::one_thread},
    {.name = "hand-over",
     .promise = "A release wakes the thread that waits",
     .threads = R"(
staged thread holder { it.acquire_shared(1); race; it.release_shared(1) }
staged thread waiter { it.acquire_shared(1); it.release_shared(1) }
finally { it.try_acquire_shared(1); it.try_acquire_shared(1) })",
     .arguments = "1",
     .reach = Reach::both},
    {.name = "wakes-several",
     .promise = "A release of two permits wakes two waiters",
     .threads = R"(
staged thread holder { it.acquire_shared(2); race; it.release_shared(2) }
staged thread waiter[2] { it.acquire_shared(1) })",
     .arguments = "2",
     .reach = Reach::both},
    {.name = "collects-permits",
     .promise = "A thread that waits for two permits gets them when they come singly",
     .threads = R"(
staged thread holder[2] { it.acquire_shared(1); race; it.release_shared(1) }
thread waiter { it.acquire_shared(2); it.release_shared(2) }
finally { it.try_acquire_shared(2); it.try_acquire_shared(1) })",
     .arguments = "2"},
    {.name = "one-permit",
     .promise = "Two threads never share one permit",
     .threads = R"(
thread user[2] { repeat 2 { it.acquire_shared(1); it.release_shared(1) } }
finally { it.try_acquire_shared(1); it.try_acquire_shared(1) })",
     .arguments = "1"},
    {.name = "guards-data",
     .promise = "Whoever takes a permit sees what its releaser wrote",
     .threads = R"(
int data(0)
thread user[2] { it.acquire_shared(1); data = data + 1; it.release_shared(1) })",
     .arguments = "1",
     .reach = Reach::both},
    {.name = "counts",
     .promise = "No permit is lost or made when threads take and release together",
     .threads = R"(
thread user[3] { it.acquire_shared(1); it.release_shared(1) }
finally { it.try_acquire_shared(3); it.try_acquire_shared(1) })",
     .arguments = "3"},
    {.name = "four-takers",
     .promise = "Four threads that take four permits together all succeed",
     .threads = R"(
thread taker[4] { it.acquire_shared(1) })",
     .arguments = "4"},
    {.name = "outrun",
     .promise = "A thread that loses many races for a permit keeps trying while some are left",
     .threads = R"(
thread loser { it.acquire_shared(1) }
thread winner { repeat 11 { it.acquire_shared(1) } })",
     .arguments = "12"},
    {.name = "counts-several",
     .promise = "No permit is lost or made when threads take and release several at once",
     .threads = R"(
thread pair[2] { it.acquire_shared(2); it.release_shared(2) }
thread single { it.acquire_shared(1); it.release_shared(1) }
finally { it.try_acquire_shared(5); it.try_acquire_shared(1) })",
     .arguments = "5"},
    {.name = "outrun-several",
     .promise = "A thread that wants several permits keeps trying while enough are left",
     .threads = R"(
thread loser { it.acquire_shared(2) }
thread winner { repeat 11 { it.acquire_shared(1) } })",
     .arguments = "13"},
    {.name = "tops-up",
     .promise = "A release wakes a waiter for whom the permits that were left were too few",
     .threads = R"(
staged thread waiter { it.acquire_shared(3) }
thread giver { it.release_shared(1) })",
     .arguments = "2"},
    {.name = "queue-order",
     .promise = "A queued thread is served before one that comes later",
     .threads = R"(
staged thread holder { it.acquire_shared(1); race; it.release_shared(1); it.acquire_shared(1); it.release_shared(1) }
staged thread waiter { it.acquire_shared(1); it.release_shared(1) })",
     .arguments = "1",
     .needs = Needs::fairness,
     .watch = Watch::order},
    {.name = "queue-order-several",
     .promise = "A request for several permits does not overtake a queued one",
     .threads = R"(
staged thread holder { it.acquire_shared(2); race; it.release_shared(2); it.acquire_shared(2); it.release_shared(2) }
staged thread waiter { it.acquire_shared(2); it.release_shared(2) })",
     .arguments = "2",
     .needs = Needs::fairness,
     .watch = Watch::order},
    {.name = "large-before-small",
     .promise = "A small request does not overtake a queued larger one",
     .threads = R"(
staged thread holder { it.acquire_shared(1); race; it.release_shared(1) }
staged thread large { it.acquire_shared(2); it.release_shared(2) }
thread small { it.acquire_shared(1) })",
     .arguments = "2",
     .needs = Needs::fairness,
     .watch = Watch::order},
    {.name = "three-threads",
     .promise = "Three threads share two permits, and all get their turn",
     .threads = R"(
thread small[2] { it.acquire_shared(1); it.release_shared(1) }
thread large { it.acquire_shared(2); it.release_shared(2) }
finally { it.try_acquire_shared(2); it.try_acquire_shared(1) })",
     .arguments = "2",
     .cost = Cost::medium},
    {.name = "timeout",
     .promise = "A waiter that times out leaves the permits to the next",
     .threads = R"(
staged thread holder { it.acquire_shared(2); race; it.release_shared(1) }
thread quitter { it.try_acquire_shared_for(2) }
thread waiter { it.acquire_shared(1) })",
     .arguments = "2",
     .cost = Cost::medium},
    {.name = "interrupt",
     .promise = "A waiter that is interrupted leaves the permit to the next",
     .threads = R"(
staged thread holder { it.acquire_shared(1); race; interrupt quitter; it.release_shared(1) }
thread quitter { try { it.acquire_shared_interruptibly(1); it.release_shared(1) } catch { } }
thread waiter { it.acquire_shared(1); it.release_shared(1) }
finally { it.try_acquire_shared(1); it.try_acquire_shared(1) })",
     .arguments = "1",
     .cost = Cost::medium},
    {.name = "four-threads",
     .promise = "Two releases that race wake two waiters",
     .threads = R"(
staged thread holder[2] { it.acquire_shared(1); race; it.release_shared(1) }
thread waiter[2] { it.acquire_shared(1) })",
     .arguments = "2",
     .cost = Cost::large},
    {.name = "four-users",
     .promise = "Four threads that share two permits all get their turn",
     .threads = R"(
thread user[4] { it.acquire_shared(1); it.release_shared(1) }
finally { it.try_acquire_shared(2); it.try_acquire_shared(1) })",
     .arguments = "2",
     .cost = Cost::large},
    {.name = "givers-and-takers",
     .promise = "Permits that two threads add reach two others",
     .threads = R"(
thread giver[2] { it.release_shared(1) }
thread taker[2] { it.acquire_shared(1) }
finally { it.try_acquire_shared(1) })",
     .arguments = "0",
     .cost = Cost::large},
    {.name = "late-store",
     .promise = "A release takes effect before it looks for a waiter to wake",
     .threads = R"(
staged thread holder { it.acquire_shared(1); race; it.release_shared(1) }
thread waiter { it.acquire_shared(1) })",
     .arguments = "1",
     .cost = Cost::medium,
     .reach = Reach::both},
};

}  // namespace

std::span<const AuditCheck> semaphore_checks() { return kSemaphoreChecks; }

}  // namespace aqs::check
