#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "checker/engines/common/search.hpp"

namespace aqs::check {

/// Makes every search in this process end as inconclusive. Safe in a signal handler.
void request_stop() noexcept;
bool stop_requested() noexcept;

/// The number of workers that `options` asks for.
unsigned worker_count(const SearchOptions& options);
/// Divides the default memory limit among that many processes on this machine.
void share_memory_among(unsigned processes);
/// The memory that this process holds now.
std::uint64_t resident_bytes();

/// One search's time and memory. One thread at a time may use it.
class Budget {
 public:
  explicit Budget(const SearchOptions& options);

  /// Why the search must stop, if it must; also reports progress. It takes some microseconds.
  /// `other_bytes` is memory held elsewhere, or about to be taken.
  std::optional<std::string> check(std::uint64_t explored, std::uint64_t other_bytes = 0);

  [[nodiscard]] double seconds() const;
  [[nodiscard]] std::uint64_t memory_limit() const { return memory_limit_; }
  [[nodiscard]] std::uint64_t peak_bytes() const { return peak_bytes_; }

 private:
  const SearchOptions& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::uint64_t memory_limit_;
  std::uint64_t peak_bytes_ = 0;
  double last_report_ = 0;
};

}  // namespace aqs::check
