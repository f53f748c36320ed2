#pragma once

#include <functional>
#include <vector>

#include "aqs/checker.hpp"
#include "checker/frontends/closure/outside_memory.hpp"

namespace aqs::check {

/// A test's closure as a Program. It is thread 0, and the others are slots for what it spawns.
class ClosureProgram final : public Program {
 public:
  /// With `outside`, a step that changes that memory is refused.
  ClosureProgram(const std::function<void()>& closure, const checker::Options& options,
                 OutsideMemory* outside);

  [[nodiscard]] const std::vector<ThreadSpec>& threads() const override { return threads_; }
  [[nodiscard]] Settings settings() const override { return settings_; }
  [[nodiscard]] std::vector<NamedObject> objects() const override { return {}; }
  void reset() override {}
  void run(std::size_t body) override;

  /// Called in a thread.
  static ThreadRef spawn(const checker::detail::Task& task, Site site);

 private:
  class Running;

  const std::function<void()>& closure_;
  Settings settings_;
  OutsideMemory* outside_;
  std::vector<ThreadSpec> threads_;
  /// On the closure's stack, at an address that is the same in every run of one engine.
  const Running* root_ = nullptr;
  // Ghost cells.
  std::vector<CheckedAtomic<const checker::detail::Task*>> tasks_;
  CheckedAtomic<std::size_t> nested_spawns_;
};

}  // namespace aqs::check
