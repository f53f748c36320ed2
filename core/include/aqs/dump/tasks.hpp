#pragma once

#include <sys/syscall.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <string_view>
#include <system_error>

namespace aqs::detail {

/// What Linux says of one thread, whether or not it has used the library.
struct Task {
  std::string name;
  /// "futex" in a futex wait with no timeout, "other" in another call, and else empty.
  std::string_view blocked_in;
};

inline std::string_view blocking_call_of(const std::filesystem::path& task) {
  std::ifstream file(task / "syscall");
  long number = -1;
  if (!(file >> number) || number < 0) return {};
  unsigned long address = 0;
  unsigned long operation = 0;
  unsigned long value = 0;
  unsigned long timeout = 0;
  file >> std::hex >> address >> operation >> value >> timeout;
  return number == SYS_futex && timeout == 0 ? "futex" : "other";
}

/// By the kernel's thread number. Empty where /proc is not mounted.
inline std::map<long, Task> tasks_of_process() {
  std::map<long, Task> tasks;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc/self/task", error), end;
       !error && entry != end; entry.increment(error)) {
    Task& task = tasks[std::strtol(entry->path().filename().c_str(), nullptr, 10)];
    std::ifstream name(entry->path() / "comm");
    std::getline(name, task.name, '\0');
    if (task.name.ends_with('\n')) task.name.pop_back();
    task.blocked_in = blocking_call_of(entry->path());
  }
  return tasks;
}

}  // namespace aqs::detail
