#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <string>

namespace aqs::check::relacy {

/// A forked child with a socket to it. It is killed when this is destroyed or its parent dies.
class WorkerProcess {
 public:
  /// The child calls `work` with its end of the socket, and exits. Throws std::system_error.
  explicit WorkerProcess(const std::function<void(int)>& work);
  WorkerProcess(const WorkerProcess&) = delete;
  WorkerProcess& operator=(const WorkerProcess&) = delete;
  ~WorkerProcess();

  [[nodiscard]] int socket() const { return socket_; }
  /// The memory that the child holds beyond what it inherited.
  [[nodiscard]] std::uint64_t own_bytes() const;
  /// Waits for a child that has closed its socket, and says how it ended.
  std::string cause_of_death();

 private:
  int reap();

  pid_t pid_ = 0;
  int socket_ = -1;
  std::uint64_t inherited_bytes_ = 0;
};

}  // namespace aqs::check::relacy
