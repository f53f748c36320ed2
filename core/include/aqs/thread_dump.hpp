#pragma once

// Thread dumps, which `aqs-check diagnose` reads. They need Linux and glibc.

#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <mutex>
#include <new>
#include <string>
#include <string_view>
#include <system_error>
#include <thread>

#include "aqs/aqs.hpp"
#include "aqs/dump/dump_text.hpp"
#include "aqs/visibility.hpp"

namespace aqs {

/// Every thread of the process, what each waits for and where, and the owner and queue of each
/// synchronizer that is waited for. No wait ends because of it. It is not safe in a signal handler.
template <class Layer = RealLayer>
[[nodiscard]] std::string thread_dump() {
  // Parked threads write to the snapshot until it is complete.
  const detail::Uncancellable uncancellable;
  const std::lock_guard turn(Layer::template global<detail::DumpTurn>().mutex);
  // Before the snapshot, which makes parked threads run for a moment.
  auto tasks = detail::tasks_of_process();
  const detail::Snapshot<Layer> snapshot;
  return detail::DumpText<Layer>(snapshot, std::move(tasks)).str();
}

namespace detail {

/// A thread that writes a dump whenever a signal handler posts to it.
class AQS_PROCESS_WIDE DumpServer {
 public:
  static void serve(int signal, int descriptor) {
    DumpServer& server = process::global<DumpServer>;
    const std::lock_guard lock(RealLayer::global<DumpTurn>().mutex);
    server.descriptor_.store(descriptor);
    if (server.process_.load() != getpid()) server.start();
    struct sigaction action{};
    action.sa_handler = &request;
    action.sa_flags = SA_RESTART;
    if (sigaction(signal, &action, nullptr) != 0) {
      throw std::system_error(errno, std::generic_category(),
                              "aqs cannot handle signal " + std::to_string(signal));
    }
  }

 private:
  static void request(int /*signal*/) {
    const int callers_errno = errno;
    DumpServer& server = process::global<DumpServer>;
    if (server.process_.load() == getpid()) {
      server.signalled_thread_.store(system_thread_id());
      sem_post(&server.requests_);
    } else {
      server.write_all(
          "aqs: no thread dump: a forked child must call dump_threads_on_signal again\n");
    }
    errno = callers_errno;
  }

  void start() {
    sem_init(&requests_, 0, 0);
    std::thread([this] { run(); }).detach();
    process_.store(getpid());
  }

  [[noreturn]] void run() {
    // The program's other signals, and a SIGPIPE from writing, are not for this thread to take.
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, nullptr);
    pthread_setname_np(pthread_self(), "aqs-dump");
    for (;;) {
      if (sem_wait(&requests_) != 0) continue;
      try {
        wait_until_blocked(signalled_thread_.load());
        write_all(thread_dump());
      } catch (const std::bad_alloc&) {
        write_all("aqs: no memory for a thread dump\n");
      }
    }
  }

  /// The signal woke that thread. Until it is back in its call, it would seem to be at work.
  static void wait_until_blocked(long thread) {
    const std::string task = "/proc/self/task/" + std::to_string(thread);
    for (int tries = 0; tries < 250 && blocking_call_of(task).empty(); ++tries) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

  void write_all(std::string_view text) const {
    while (!text.empty()) {
      const ssize_t written = write(descriptor_.load(), text.data(), text.size());
      if (written < 0 && errno != EINTR) return;
      if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
    }
  }

  /// The process that has the thread; a forked child does not.
  std::atomic<pid_t> process_{0};
  std::atomic<int> descriptor_{0};
  std::atomic<long> signalled_thread_{0};
  sem_t requests_{};
};

}  // namespace detail

/// From now on, `signal` makes a helper thread write a dump to `descriptor`, and the program goes
/// on. The latest descriptor serves all signals. Throws std::system_error if `signal` is invalid or
/// cannot be caught.
inline void dump_threads_on_signal(int signal = SIGQUIT, int descriptor = STDERR_FILENO) {
  detail::DumpServer::serve(signal, descriptor);
}

}  // namespace aqs
