#pragma once

// Checks a piece of concurrent C++ from a unit test, under every schedule:
//
//     EXPECT_TRUE(aqs::checker::check([] {
//       aqs::checker::Atomic<int> count;
//       aqs::checker::Thread other([&] { count.fetch_add(1); });
//       count.fetch_add(1);
//       other.join();
//       AQS_ASSERT(count.load() == 2);
//     }));
//
// The closure runs many times and in pieces. It must make all that it changes, and its threads may
// share only checked variables and synchronizers. One check runs in a process at a time.

#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "aqs/checker/synchronizers.hpp"
#include "aqs/checker/threads.hpp"
#include "checker/engines/common/search.hpp"

namespace aqs::checker {

using Engine = aqs::check::Engine;
using Kind = aqs::check::Kind;
using MemoryModel = aqs::check::MemoryModel;
using Search = aqs::check::RelacySearch;
using Verdict = aqs::check::Verdict;

struct Options {
  Engine engine = Engine::states;
  Search search = Search::dpor;  ///< This and the next three are for the relacy engine.
  unsigned bound = 2;
  std::uint64_t runs = 100'000;
  std::uint64_t seed = 1;

  std::size_t max_threads = 6;  ///< How many the test may spawn in all; at most 15.
  bool spurious = false;        ///< Parks may return for no reason.
  bool reclaim = false;         ///< Run the synchronizers' real node reclamation.
  /// Trust that writes outside the test, such as coverage counters, never affect it.
  bool allow_outside_writes = false;

  unsigned jobs = 0;  ///< 0 is one for each core.
  std::optional<std::chrono::duration<double>> time_limit{};
  std::optional<std::uint64_t> memory_limit{};  ///< In bytes.

  /// For the states engine. Under `rc11` it explores all that weak orders allow.
  MemoryModel memory_model = MemoryModel::sc;
};

/// True only for `verified` and `passed`. A test that cannot be checked is `inconclusive`.
struct [[nodiscard]] Result {
  Verdict verdict = Verdict::inconclusive;
  std::optional<Kind> kind;    ///< Only when violated.
  std::uint64_t explored = 0;  ///< States, or the relacy engine's executions.
  std::string report;          ///< The verdict, with the trace, the reason or the assumptions.
  std::string schedule;        ///< When violated: the text of a trace file, for `replay`.
  std::string memory_model;    ///< It contains "RC11" exactly when the verdict holds under RC11.

  explicit operator bool() const {
    return verdict == Verdict::verified || verdict == Verdict::passed;
  }

  /// Makes GoogleTest's EXPECT_TRUE print the report, without depending on it.
  template <class AssertionResult>
    requires requires(const AssertionResult& result) { result.failure_message(); }
  operator AssertionResult() const {
    return AssertionResult(static_cast<bool>(*this)) << '\n' << report;
  }

  /// Writes `schedule` to a file. Throws std::runtime_error if there is none, or it cannot.
  void save_trace(const std::filesystem::path& file) const;
};

std::ostream& operator<<(std::ostream& out, const Result& result);

namespace detail {

struct Test {
  std::function<void()> run;
  std::span<const std::byte> captures;
};

template <class Closure>
Test test_of(const Closure& closure) {
  if constexpr (std::is_function_v<Closure>) {
    return {closure, {}};
  } else {
    return {std::cref(closure), std::as_bytes(std::span(std::addressof(closure), 1))};
  }
}

Result search(const Test& test, const Options& options);
Result replay(const Test& test, const std::filesystem::path& trace, const Options& options);

}  // namespace detail

/// Explores the schedules of `test`. Throws std::invalid_argument for options that make no sense.
template <class Closure>
  requires std::invocable<const Closure&>
Result check(const Closure& test, const Options& options = {}) {
  return detail::search(detail::test_of(test), options);
}

/// Runs one saved schedule of `test` again, with the options that found it. The result is violated,
/// or else inconclusive with the step that no longer fits. Throws std::runtime_error for a file
/// that is not the trace of a C++ test.
template <class Closure>
  requires std::invocable<const Closure&>
Result replay(const Closure& test, const std::filesystem::path& trace,
              const Options& options = {}) {
  return detail::replay(detail::test_of(test), trace, options);
}

}  // namespace aqs::checker
