#include "checker/engines/common/budget.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fstream>

#include "checker/engines/common/resource_limits.hpp"

namespace aqs::check {
namespace {

constexpr double kReportPeriodSeconds = 0.25;
/// Stopping and freeing memory take a moment, and must also fit within a limit.
constexpr double kUsableShare = 0.96;

std::atomic<bool> stop_flag = false;
unsigned memory_sharers = 1;

std::uint64_t page_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

std::uint64_t default_memory_limit() { return allowed_bytes() / 4 * 3 / memory_sharers; }

}  // namespace

void request_stop() noexcept { stop_flag = true; }

bool stop_requested() noexcept { return stop_flag; }

unsigned worker_count(const SearchOptions& options) {
  return options.jobs != 0 ? options.jobs : allowed_cores();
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
