#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/engines/relacy/binding/scheduler.hpp"

namespace aqs::check::relacy {

/// The order among an execution's steps that all equivalent executions share: each thread's own,
/// and that of steps which conflict. It is stronger than C++'s happens-before.
class Causality {
 public:
  /// Counts from 1; 0 is no step.
  using StepNumber = std::uint32_t;

  Causality() : steps_(1), accesses_(1) {}

  [[nodiscard]] StepNumber size() const { return static_cast<StepNumber>(steps_.size() - 1); }
  /// Keeps only the first `steps`.
  void truncate(StepNumber steps);
  /// Adds a step. Returns those that it races with: they conflict with it, nothing else orders
  /// them before it, and it did not wait for them.
  std::span<const StepNumber> add(ThreadIndex thread, std::span<const Access> footprint);

  /// The threads that could go first, in place of step `raced`, in an execution that puts the
  /// newest step before it.
  [[nodiscard]] ThreadSet could_precede(StepNumber raced) const;
  /// Whether the last write to `location` comes before whatever `thread` does next.
  [[nodiscard]] bool is_after_last_write(ThreadIndex thread, LocationId location) const;

 private:
  /// For each thread, its last step that comes before.
  using Clock = std::array<std::int32_t, kMaxThreads>;

  struct Step {
    Clock clock{};
    ThreadIndex thread = 0;
    StepNumber previous = 0;  // By the same thread.
    std::uint32_t first_access = 0;
  };
  struct PastAccess {
    LocationId location = 0;
    StepNumber step = 0;
    std::uint32_t previous = 0;    // To the same location.
    std::uint32_t last_write = 0;  // Itself, if it is one.
  };
  struct Conflict {
    StepNumber step = 0;
    bool waited = false;

    auto operator<=>(const Conflict&) const = default;
  };

  [[nodiscard]] bool covers(const Clock& clock, StepNumber step) const {
    return static_cast<StepNumber>(clock[steps_[step].thread]) >= step;
  }
  void record(const Access& access, const Clock& known);

  std::vector<Step> steps_;
  std::vector<PastAccess> accesses_;
  std::vector<std::uint32_t> last_access_;  // By location.
  std::array<StepNumber, kMaxThreads> last_step_{};
  std::vector<Conflict> conflicts_;
  std::vector<StepNumber> races_;
};

}  // namespace aqs::check::relacy
