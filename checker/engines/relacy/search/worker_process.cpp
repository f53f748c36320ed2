#include "checker/engines/relacy/search/worker_process.hpp"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <system_error>
#include <utility>

namespace aqs::check::relacy {
namespace {

/// Resident memory that no file backs.
std::uint64_t anonymous_bytes(pid_t process) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::uint64_t from_files = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident >> from_files;
  return (resident - from_files) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

[[noreturn]] void be_child(const std::function<void(int)>& work, int socket,
                           pid_t parent) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() == parent) {
    // These reach the whole process group, and what they mean is the parent's to decide.
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
    work(socket);
  }
  _exit(0);  // Buffered output and exit handlers are the parent's too.
}

}  // namespace

WorkerProcess::WorkerProcess(const std::function<void(int)>& work) {
  const pid_t parent = getpid();
  inherited_bytes_ = anonymous_bytes(parent);
  std::array<int, 2> sockets{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) != 0) {
    throw std::system_error(errno, std::generic_category());
  }
  pid_ = fork();
  const int error = errno;
  close(sockets[pid_ == 0 ? 0 : 1]);
  if (pid_ == 0) be_child(work, sockets[1], parent);
  socket_ = sockets[0];
  if (pid_ < 0) {
    close(socket_);
    throw std::system_error(error, std::generic_category());
  }
}

WorkerProcess::~WorkerProcess() {
  if (pid_ != 0) reap();
  close(socket_);
}

std::uint64_t WorkerProcess::own_bytes() const {
  return pid_ == 0 ? 0 : std::max(anonymous_bytes(pid_), inherited_bytes_) - inherited_bytes_;
}

int WorkerProcess::reap() {
  kill(pid_, SIGKILL);  // One that is already dying keeps its status.
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = 0;
  return status;
}

std::string WorkerProcess::cause_of_death() {
  const int status = reap();
  if (!WIFSIGNALED(status)) return fmt::format("exited with status {}", WEXITSTATUS(status));
  return fmt::format("was ended by signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
}

}  // namespace aqs::check::relacy
