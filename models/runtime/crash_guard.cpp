#include "models/runtime/crash_guard.hpp"

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <utility>
#include <vector>

namespace aqs::check {
namespace {

constexpr std::array kSignals = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, CrashGuard::kSpinSignal};
constexpr long kTickNanoseconds = 250'000'000;
constexpr int kTicksAllowed = 8;

thread_local CrashGuard* innermost = nullptr;
thread_local bool ticking = false;
std::array<struct sigaction, NSIG> previous_actions;

void on_signal(int signal) {
  CrashGuard* guard = innermost;
  if (signal == CrashGuard::kSpinSignal) {
    if (guard == nullptr) return;
    guard->ticks = guard->ticks + 1;
    if (guard->ticks <= kTicksAllowed) return;
  } else if (guard == nullptr) {
    sigaction(signal, &previous_actions[static_cast<std::size_t>(signal)], nullptr);
    raise(signal);
    return;
  }
  guard->signal = signal;
  siglongjmp(guard->landing, 1);
}

bool install_handlers() {
  struct sigaction action{};
  action.sa_handler = on_signal;
  // The jump does not restore the signal mask, so the signal must not be blocked.
  action.sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART;
  for (const int signal : kSignals) {
    sigaction(signal, &action, &previous_actions[static_cast<std::size_t>(signal)]);
  }
  pthread_atfork(nullptr, nullptr, [] { ticking = false; });  // A child inherits no timers.
  return true;
}

/// An OS thread's signal stack, which a stack overflow needs, and its processor-time ticker.
class ThreadWatch {
 public:
  ThreadWatch() {
    const stack_t stack{.ss_sp = stack_.data(), .ss_flags = 0, .ss_size = stack_.size()};
    sigaltstack(&stack, &previous_stack_);
  }
  ThreadWatch(const ThreadWatch&) = delete;
  ThreadWatch& operator=(const ThreadWatch&) = delete;
  ~ThreadWatch() {
    if (ticking) timer_delete(timer_);
    sigaltstack(&previous_stack_, nullptr);
  }

  void start_ticking() {
    sigevent event{};
    event.sigev_notify = SIGEV_THREAD_ID;
    event.sigev_signo = CrashGuard::kSpinSignal;
    event._sigev_un._tid = gettid();
    if (timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &timer_) != 0) return;
    const timespec tick{.tv_sec = 0, .tv_nsec = kTickNanoseconds};
    const itimerspec period{.it_interval = tick, .it_value = tick};
    timer_settime(timer_, 0, &period, nullptr);
    ticking = true;
  }

 private:
  std::vector<std::byte> stack_ = std::vector<std::byte>(std::size_t{64} << 10);
  stack_t previous_stack_{};
  timer_t timer_{};
};

}  // namespace

CrashGuard::CrashGuard() : outer_(innermost) {
  if (!ticking) {
    [[maybe_unused]] static const bool installed = install_handlers();
    thread_local ThreadWatch watch;
    watch.start_ticking();
  }
  innermost = this;
}

CrashGuard::~CrashGuard() { innermost = outer_; }

}  // namespace aqs::check
