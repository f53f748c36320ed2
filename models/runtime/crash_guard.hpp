#pragma once

#include <csetjmp>
#include <csignal>

namespace aqs::check {

/// While one lives, a fatal signal on its OS thread jumps to `landing`, and so does running for
/// two seconds of processor time. That turns a crashing or endless hook into a result.
class CrashGuard {
 public:
  static constexpr int kSpinSignal = SIGVTALRM;

  CrashGuard();
  CrashGuard(const CrashGuard&) = delete;
  CrashGuard& operator=(const CrashGuard&) = delete;
  ~CrashGuard();

  sigjmp_buf landing;  ///< The owner sets it with `sigsetjmp(landing, 0)`.
  volatile int signal = 0;
  volatile int ticks = 0;

 private:
  CrashGuard* outer_;
};

}  // namespace aqs::check
