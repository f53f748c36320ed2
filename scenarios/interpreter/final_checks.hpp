#pragma once

#include <cstddef>
#include <vector>

#include "scenarios/interpreter/bound_scenario.hpp"

namespace aqs::check {

/// What the last thread does after the scenario's own `finally`: it checks each object's queue,
/// reports the outcome if asked, and under `reclaim` destroys everything and looks for leaks.
class FinalChecks {
 public:
  FinalChecks(const BoundScenario& bound, bool report_outcomes);

  void run() const;

 private:
  [[nodiscard]] bool is_alive(std::size_t object) const;
  void check_objects() const;
  void report_outcome() const;
  void check_for_leaks() const;

  const BoundScenario& bound_;
  bool report_outcomes_;
  std::vector<std::size_t> cancellers_;  // For each object, the threads that may leave its queue.
};

}  // namespace aqs::check
