#include "scenarios/clients/checks.hpp"

namespace aqs::check {
namespace {

constexpr AuditCheck kLatchChecks[] = {
    {.name = "alone",
     .promise = "It is shut until the last count-down, and then open to all",
     .threads = R"(
thread user {
  repeat 3 { it.try_acquire_shared(1); it.release_shared(1) }
  repeat 2 { it.try_acquire_shared(1) }
})",
     .arguments = "3",
     .cost = Cost::one_thread,
     .reach = Reach::both},
    {.name = "stays-open",
     .promise = "A count-down too many leaves it open",
     .threads = R"(
thread user { it.try_acquire_shared(1); repeat 3 { it.release_shared(1); it.try_acquire_shared(1) } })",
     .arguments = "1",
     .cost = Cost::one_thread},
    {.name = "starts-open",
     .promise = "With a count of zero it starts open",
     .threads = R"(
thread user { repeat 2 { it.try_acquire_shared(1) } })",
     .arguments = "0",
     .cost = Cost::one_thread},
    {.name = "wakes-all",
     .promise = "The last count-down wakes every waiter",
     .threads = R"(
staged thread waiter[2] { it.acquire_shared(1) }
thread opener { it.release_shared(1) })",
     .arguments = "1",
     .reach = Reach::both},
    {.name = "counts",
     .promise = "Count-downs that race are each counted once, and nobody passes early",
     .threads = R"(
thread opener[3] { it.release_shared(1) }
thread waiter { it.acquire_shared(1) }
finally { it.try_acquire_shared(1) })",
     .arguments = "3"},
    {.name = "publishes-data",
     .promise = "A waiter that passes sees what the opener wrote before it",
     .threads = R"(
int data(0)
thread opener { data = 1; it.release_shared(1) }
thread waiter { it.acquire_shared(1); let seen = data })",
     .arguments = "1",
     .reach = Reach::both},
    {.name = "publishes-all-data",
     .promise = "A waiter that passes sees what every counting thread wrote",
     .threads = R"(
int first(0); int second(0)
thread one { first = 1; it.release_shared(1) }
thread two { second = 1; it.release_shared(1) }
thread waiter { it.acquire_shared(1); let seen = first + second })",
     .arguments = "2",
     .reach = Reach::both},
    {.name = "surplus",
     .promise = "Count-downs that race for the last count leave it open",
     .threads = R"(
thread opener[3] { it.release_shared(1) }
thread waiter { it.acquire_shared(1) }
finally { it.try_acquire_shared(1) })",
     .arguments = "1"},
    {.name = "timeout",
     .promise = "A waiter that times out does not keep another from passing",
     .threads = R"(
thread opener { it.release_shared(1) }
thread quitter { it.try_acquire_shared_for(1) }
thread waiter { it.acquire_shared(1) }
finally { it.try_acquire_shared(1) })",
     .arguments = "1",
     .cost = Cost::medium},
    {.name = "interrupt",
     .promise = "A waiter that is interrupted does not keep another from passing",
     .threads = R"(
thread opener { interrupt quitter; it.release_shared(1) }
thread quitter { try { it.acquire_shared_interruptibly(1) } catch { } }
thread waiter { it.acquire_shared(1) }
finally { it.try_acquire_shared(1) })",
     .arguments = "1",
     .cost = Cost::medium},
    {.name = "four-threads",
     .promise = "Two count-downs that race with two waiters let both pass",
     .threads = R"(
thread opener[2] { it.release_shared(1) }
thread waiter[2] { it.acquire_shared(1) })",
     .arguments = "2",
     .cost = Cost::large},
    {.name = "three-waiters",
     .promise = "One count-down that races with three waiters lets all pass",
     .threads = R"(
thread opener { it.release_shared(1) }
thread waiter[3] { it.acquire_shared(1) })",
     .arguments = "1",
     .cost = Cost::large},
    {.name = "late-store",
     .promise = "A count-down takes effect before it looks for a waiter to wake",
     .threads = R"(
thread opener { it.release_shared(1) }
thread waiter { it.acquire_shared(1) })",
     .arguments = "1",
     .cost = Cost::medium,
     .reach = Reach::both},
};

}  // namespace

std::span<const AuditCheck> latch_checks() { return kLatchChecks; }

}  // namespace aqs::check
