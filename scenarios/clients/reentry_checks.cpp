#include "scenarios/clients/checks.hpp"

namespace aqs::check {
namespace {

constexpr AuditCheck kReentryChecks[] = {
    {.name = "reentry-alone",
     .promise = "The holder can take it again, and keeps it until its last release",
     .threads = R"(
staged thread holder {
  repeat 3 { it.try_acquire(1) }
  repeat 2 { it.release(1) }
  race
  it.try_acquire(1); it.release(1); it.release(1)
}
staged thread other { it.try_acquire(1) }
finally { repeat 2 { it.try_acquire(1) } })",
     .cost = Cost::one_thread,
     .reach = Reach::both},
    {.name = "reentry-queued",
     .promise = "The holder can take it again while another thread is queued",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.acquire(1); it.release(1); it.release(1) }
staged thread waiter { it.acquire(1); it.acquire(1); it.release(1); it.release(1) }
finally { it.try_acquire(1) })",
     .reach = Reach::both},
    {.name = "reentry-contended",
     .promise = "An inner release lets nobody in, and the outer one does",
     .threads = R"(
int data(0)
thread locker[2] { repeat 2 { it.acquire(1); it.acquire(1); it.release(1); data = 1; it.release(1) } }
finally { it.try_acquire(1) })"},
    {.name = "reentry-condition-alone",
     .promise = "A wait on a condition gives up both of two holds, and restores them",
     .threads = R"(
condition ready(it)
thread waiter { it.acquire(1); it.acquire(1); ready.wait_for(); it.release(1); it.is_held_exclusively(); it.release(1) }
finally { it.try_acquire(1) })",
     .needs = Needs::conditions},
    {.name = "reentry-condition",
     .promise = "A signaller gets in while a thread with two holds waits on a condition",
     .threads = R"(
condition ready(it)
staged thread waiter { it.acquire(1); it.acquire(1); ready.wait(); it.release(1); it.release(1) }
thread signaller { it.acquire(1); ready.notify_one(); it.release(1); it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .needs = Needs::conditions},
    {.name = "reentry-three",
     .promise = "Three threads that each take it twice exclude each other",
     .threads = R"(
thread locker[3] { it.acquire(1); it.acquire(1); it.release(1); it.release(1) })",
     .cost = Cost::medium},
};

}  // namespace

std::span<const AuditCheck> reentry_checks() { return kReentryChecks; }

}  // namespace aqs::check
