#include "checker/search/budget.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <fstream>

namespace aqs::check {
namespace {

constexpr double kReportPeriodSeconds = 0.25;
/// Stopping and freeing memory take a moment, and must also fit within a limit.
constexpr double kUsableShare = 0.96;

std::atomic<bool> stop_flag = false;
unsigned memory_sharers = 1;

std::uint64_t page_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

/// The tightest limit on the way from this process's cgroup to the root, in either version.
std::uint64_t cgroup_limit(std::uint64_t limit) {
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);
    for (;; group = group.parent_path()) {
      std::ifstream file(root / group.relative_path() /
                         (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::uint64_t bytes = 0; file >> bytes) limit = std::min(limit, bytes);
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

std::uint64_t default_memory_limit() {
  static const std::uint64_t limit =
      cgroup_limit(static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes()) / 4 * 3;
  return limit / memory_sharers;
}

}  // namespace

void request_stop() noexcept { stop_flag = true; }

bool stop_requested() noexcept { return stop_flag; }

unsigned worker_count(const SearchOptions& options) {
  if (options.jobs != 0) return options.jobs;
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(std::max(1, CPU_COUNT(&cores)));
}

void share_memory_among(unsigned processes) { memory_sharers = processes; }

std::uint64_t resident_bytes() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * page_bytes();
}

Budget::Budget(const SearchOptions& options)
    : options_(options),
      memory_limit_(options.memory_limit ? *options.memory_limit : default_memory_limit()) {}

double Budget::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::optional<std::string> Budget::check(std::uint64_t explored, std::uint64_t other_bytes) {
  const double elapsed = seconds();
  const std::uint64_t bytes = resident_bytes() + other_bytes;
  if (static_cast<double>(bytes) > static_cast<double>(memory_limit_) * kUsableShare) {
    return fmt::format("the memory limit of {} MiB was reached", memory_limit_ >> 20);
  }
  peak_bytes_ = std::max(peak_bytes_, bytes);
  if (stop_requested()) return "interrupted by a signal";
  if (const auto limit = options_.time_limit;
      limit && elapsed > std::max(limit->count() * kUsableShare, limit->count() - 1)) {
    return fmt::format("the time limit of {:g} s was reached", limit->count());
  }
  if (options_.on_progress && elapsed - last_report_ >= kReportPeriodSeconds) {
    last_report_ = elapsed;
    options_.on_progress({explored, elapsed, bytes});
  }
  return std::nullopt;
}

}  // namespace aqs::check
