#include "scenarios/clients/checks.hpp"

namespace aqs::check {
namespace {

constexpr AuditCheck kRwlockChecks[] = {
    {.name = "readers-alone",
     .promise = "Readers share it, and keep a writer out until the last has left",
     .threads = R"(
staged thread first { it.try_acquire_shared(1); race; it.release_shared(1) }
staged thread second { it.try_acquire_shared(1); it.release_shared(1) }
staged thread writer { it.try_acquire(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::one_thread,
     .reach = Reach::both},
    {.name = "writer-alone",
     .promise = "A writer keeps readers out until it has left",
     .threads = R"(
staged thread writer { it.try_acquire(1); race; it.release(1) }
staged thread reader { it.try_acquire_shared(1) }
finally { it.try_acquire_shared(1); it.release_shared(1); it.try_acquire(1) })",
     .cost = Cost::one_thread,
     .reach = Reach::both},
    {.name = "readers-wake-writer",
     .promise = "The last reader to leave wakes the writer that waits",
     .threads = R"(
staged thread reader[2] { it.acquire_shared(1); race; it.release_shared(1) }
staged thread writer { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .reach = Reach::both},
    {.name = "writer-wakes-readers",
     .promise = "A writer that leaves wakes every reader that waits",
     .threads = R"(
staged thread writer { it.acquire(1); race; it.release(1) }
staged thread reader[2] { it.acquire_shared(1) })",
     .reach = Reach::both},
    {.name = "reader-and-writer",
     .promise = "A reader and a writer never hold it together",
     .threads = R"(
thread reader { repeat 2 { it.acquire_shared(1); it.release_shared(1) } }
thread writer { repeat 2 { it.acquire(1); it.release(1) } }
finally { it.try_acquire(1) })",
     .watch = Watch::owner},
    {.name = "guards-reads",
     .promise = "A reader sees what a writer wrote, and is done before the next writes",
     .threads = R"(
int data(0)
thread reader { it.acquire_shared(1); let seen = data; it.release_shared(1) }
thread writer { it.acquire(1); data = 1; it.release(1) })",
     .reach = Reach::both},
    {.name = "guards-two-reads",
     .promise = "Two readers that leave together are both done before a writer writes",
     .threads = R"(
int data(0)
staged thread reader[2] { it.acquire_shared(1); race; let seen = data; it.release_shared(1) }
thread writer { it.acquire(1); data = 1; it.release(1) })",
     .reach = Reach::both},
    {.name = "readers-count",
     .promise = "Readers that come and go together leave it free",
     .threads = R"(
thread reader[3] { it.acquire_shared(1); it.release_shared(1) }
finally { it.try_acquire(1) })"},
    {.name = "four-readers",
     .promise = "Four readers that arrive together all get in",
     .threads = R"(
thread reader[4] { it.acquire_shared(1) })"},
    {.name = "writer-before-reader",
     .promise = "A new reader does not overtake a queued writer",
     .threads = R"(
staged thread reader { it.acquire_shared(1); race; it.release_shared(1) }
staged thread writer { it.acquire(1); it.release(1) }
thread newcomer { it.acquire_shared(1); it.release_shared(1) })",
     .needs = Needs::fairness,
     .watch = Watch::order},
    {.name = "reader-before-writer",
     .promise = "A new writer does not overtake a queued reader",
     .threads = R"(
staged thread writer { it.acquire(1); race; it.release(1); it.acquire(1); it.release(1) }
staged thread reader { it.acquire_shared(1); it.release_shared(1) })",
     .needs = Needs::fairness,
     .watch = Watch::order},
    {.name = "two-readers-one-writer",
     .promise = "Two readers and a writer all get their turn",
     .threads = R"(
thread reader[2] { it.acquire_shared(1); it.release_shared(1) }
thread writer { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::medium},
    {.name = "one-reader-two-writers",
     .promise = "A reader and two writers all get their turn",
     .threads = R"(
thread reader { it.acquire_shared(1); it.release_shared(1) }
thread writer[2] { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::medium},
    {.name = "writer-timeout",
     .promise = "A writer that times out lets in the reader behind it",
     .threads = R"(
staged thread holder { it.acquire_shared(1) }
thread quitter { it.try_acquire_for(1) }
thread reader { it.acquire_shared(1) })",
     .cost = Cost::medium},
    {.name = "reader-timeout",
     .promise = "A reader that times out leaves the lock to a writer",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1) }
thread quitter { if it.try_acquire_shared_for(1) { it.release_shared(1) } }
thread writer { it.acquire(1); it.release(1) }
finally { it.try_acquire(1) })",
     .cost = Cost::medium},
    {.name = "reader-interrupt",
     .promise = "A reader that is interrupted leaves the lock to another",
     .threads = R"(
staged thread holder { it.acquire(1); race; interrupt quitter; it.release(1) }
thread quitter { try { it.acquire_shared_interruptibly(1) } catch { } }
thread reader { it.acquire_shared(1) })",
     .cost = Cost::medium},
    {.name = "four-mixed",
     .promise = "Two readers and two writers all get their turn",
     .threads = R"(
staged thread holder { it.acquire(1); race; it.release(1) }
thread reader[2] { it.acquire_shared(1); it.release_shared(1) }
thread writer { it.acquire(1); it.release(1) })",
     .cost = Cost::large},
    {.name = "late-reader-store",
     .promise = "A reader's release takes effect before it looks for a waiter to wake",
     .threads = R"(
staged thread reader { it.acquire_shared(1); race; it.release_shared(1) }
thread writer { it.acquire(1) })",
     .cost = Cost::medium,
     .reach = Reach::both},
};

}  // namespace

std::span<const AuditCheck> rwlock_checks() { return kRwlockChecks; }

}  // namespace aqs::check
