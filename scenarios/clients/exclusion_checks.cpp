#include "scenarios/clients/checks.hpp"

namespace aqs::check {
namespace {

constexpr AuditCheck kExclusionChecks[] = {
    {.name = "alone",
     .promise = "A free lock is granted, a held one is refused, and a release frees it",
     .threads = R"(
staged thread holder { it.try_acquire(1); race; it.release(1); it.try_acquire(1); it.release(1) }
staged thread other { it.try_acquire(1); it.try_acquire(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::one_thread,
     .reach = Reach::both},
    {.name = "is-held",
     .promise = "is_held_exclusively is true for the holder, and false once it has released",
     .threads = R"(
staged thread holder {
  it.is_held_exclusively(); it.acquire(1); it.is_held_exclusively(); race
  it.release(1); it.is_held_exclusively()
}
staged thread other { it.is_held_exclusively() })",
     .cost = Cost::one_thread,
     .needs = Needs::is_held_exclusively},
    {.name = "hand-over",
     .promise = "A release wakes the thread that waits",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1) }
staged thread waiter { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .reach = Reach::both},
    {.name = "two-threads",
     .promise = "Two threads never hold it together, and a recorded owner stays the owner",
     .threads = R"(
thread locker[2] { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .watch = Watch::owner},
    {.name = "is-held-contended",
     .promise = "is_held_exclusively stays true for the holder while another thread competes",
     .threads = R"(
thread locker[2] { it.acquire(1); it.is_held_exclusively(); it.release(1) })",
     .needs = Needs::is_held_exclusively},
    {.name = "guards-data",
     .promise = "Each holder sees what the one before it wrote",
     .threads = R"(
int data(0)
thread locker[2] { it.acquire(1); data = data + 1; it.release(1) })",
     .reach = Reach::both},
    {.name = "queue-order",
     .promise = "A queued thread is served before one that comes later",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1); it.acquire(1); it.release(1) }
staged thread waiter { it.acquire(1); it.release(1) })",
     .needs = Needs::fairness,
     .watch = Watch::order},
    {.name = "queue-order-three",
     .promise = "Two queued threads are served before a newcomer",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1) }
staged thread waiter[2] { it.acquire(1); it.release(1) }
thread newcomer { it.acquire(1); it.release(1) })",
     .cost = Cost::medium,
     .needs = Needs::fairness,
     .watch = Watch::order},
    {.name = "condition-alone",
     .promise = "A wait on a condition gives the lock up and takes it back",
     .threads = R"(
condition ready(it)
thread waiter { it.acquire(1); ready.wait_for(); it.is_held_exclusively(); it.release(1) }
finally { it.try_acquire(1) })",
     .needs = Needs::conditions},
    {.name = "condition",
     .promise = "A signal reaches the thread that waits on a condition",
     .threads = R"(
condition ready(it)
int done(0)
thread waiter { it.acquire(1); while done == 0 { ready.wait() }; it.release(1) }
thread signaller { it.acquire(1); done = 1; ready.notify_one(); it.release(1) }
finally { it.try_acquire(1) })",
     .reach = Reach::both,
     .needs = Needs::conditions},
    {.name = "rounds", .promise = "Two threads can each take it again and again", .threads = R"(
thread locker[2] { repeat 3 { it.acquire(1); it.release(1) } }
finally { it.try_acquire(1) })"},
    {.name = "three-threads",
     .promise = "Three threads exclude each other, and all get their turn",
     .threads = R"(
thread locker[3] { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::medium,
     .watch = Watch::owner},
    {.name = "timeout",
     .promise = "A waiter that times out leaves the lock to the next",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1) }
thread quitter { if it.try_acquire_for(1) { it.release(1) } }
thread waiter { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::medium},
    {.name = "interrupt",
     .promise = "A waiter that is interrupted leaves the lock to the next",
     .threads = R"(
staged thread holder { it.acquire(1); race; interrupt quitter; it.release(1) }
thread quitter { try { it.acquire_interruptibly(1); it.release(1) } catch { } }
thread waiter { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::medium},
    {.name = "guards-data-three",
     .promise = "Data stays ordered when a newcomer competes with a woken waiter",
     .threads = R"(
int data(0)
staged thread holder { it.acquire(1); race; data = 1; it.release(1) }
staged thread waiter { it.acquire(1); data = 2; it.release(1) }
thread newcomer { it.acquire(1); data = 3; it.release(1) })",
     .cost = Cost::medium,
     .reach = Reach::both},
    {.name = "four-threads",
     .promise = "Four threads exclude each other, and all get their turn",
     .threads = R"(
thread locker[4] { it.acquire(1); it.release(1) })",
     .cost = Cost::large},
    {.name = "three-rounds",
     .promise = "A thread that takes it twice competes with two others",
     .threads = R"(
thread again { repeat 2 { it.acquire(1); it.release(1) } }
thread locker[2] { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::large},
    {.name = "two-timeouts",
     .promise = "Two waiters that time out leave the lock to a third",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1) }
staged thread quitter[2] { if it.try_acquire_for(1) { it.release(1) } }
thread waiter { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::large},
    {.name = "late-store",
     .promise = "A release takes effect before it looks for a waiter to wake",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1) }
thread waiter { it.acquire(1) })",
     .cost = Cost::medium,
     .reach = Reach::both},
};

}  // namespace

std::span<const AuditCheck> exclusion_checks() { return kExclusionChecks; }

}  // namespace aqs::check
