#include "checker/cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <initializer_list>

#include "checker/engines/common/budget.hpp"

namespace aqs::check {
namespace {

/// `timeout` and `mpirun` send one request as several signals, which are not impatience.
constexpr std::int64_t kEchoMilliseconds = 1000;

std::atomic<std::int64_t> first_request = 0;

void on_stop_signal(int number) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (first_request.compare_exchange_strong(first, now)) {
    request_stop();
  } else if (now - first >= kEchoMilliseconds) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

void handle(int number, void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  // A signal may come while a checked thread runs, and must leave nothing on its stack.
  action.sa_flags = SA_RESTART | SA_ONSTACK;
  sigaction(number, &action, nullptr);
}

}  // namespace

void stop_searches_on_signals() {
  handle(SIGINT, on_stop_signal);
  handle(SIGTERM, on_stop_signal);
}

void outlive_failed_writes() {
  // Unlike SIG_IGN, a handler does not pass to the compiler that an audit starts.
  for (const int number : {SIGPIPE, SIGXFSZ}) handle(number, [](int) {});
}

}  // namespace aqs::check
