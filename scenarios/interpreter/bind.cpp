#include "scenarios/interpreter/bind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/interpreter/bound_scenario.hpp"
#include "scenarios/interpreter/final_checks.hpp"

namespace aqs::check {
namespace {

class ScenarioProgram final : public Program {
 public:
  ScenarioProgram(const Scenario& scenario, const BindOptions& options)
      : bound_(scenario, options), final_checks_(bound_, options.report_outcomes) {
    for (std::size_t index = 0; index < scenario.groups.size(); ++index) {
      const ThreadGroup& group = scenario.groups[index];
      for (std::size_t member = 0; member < group.count; ++member) {
        // `interrupt t` reaches t[0] before t[1], so threads that are named are not alike.
        if (member == 0 || group.named) bodies_.push_back(&bound_.group(index));
        threads_.push_back(
            {.name = group.indexed ? fmt::format("{}[{}]", group.name, member) : group.name,
             .start = group.staged ? Start::staged : Start::free,
             .body = bodies_.size() - 1});
      }
    }
    threads_.push_back({.name = "finally", .start = Start::last, .body = bodies_.size()});
    bodies_.push_back(&bound_.finally());
  }

  [[nodiscard]] const std::vector<ThreadSpec>& threads() const override { return threads_; }
  [[nodiscard]] Settings settings() const override { return bound_.scenario().settings; }

  [[nodiscard]] std::vector<NamedObject> objects() const override {
    std::vector<NamedObject> named;
    for (std::size_t index = 0; index < bound_.objects().size(); ++index) {
      const Object& object = *bound_.objects()[index];
      named.push_back(
          {bound_.scenario().objects[index].name, object.address(), object.bytes().size()});
    }
    if (referee() != nullptr)
      named.push_back({PassedData::kName, bound_.data().address(), sizeof(int)});
    return named;
  }

  [[nodiscard]] std::vector<std::string> assumptions() const override {
    std::vector<std::string> all;
    for (const auto& object : bound_.objects()) {
      if (object->custom_class() == nullptr) continue;
      for (std::string& own : object->custom_class()->assumptions()) {
        if (std::ranges::count(all, own) == 0) all.push_back(std::move(own));
      }
    }
    return all;
  }

  [[nodiscard]] Referee* referee() const override { return bound_.referee(); }

  void reset() override {
    for (const std::size_t index : bound_.order_of_construction()) bound_.objects()[index]->reset();
  }

  void run(std::size_t body) override {
    const Routine& routine = *bodies_[body];
    interpret(routine);
    if (routine.alone) final_checks_.run();
  }

 private:
  BoundScenario bound_;
  FinalChecks final_checks_;
  std::vector<ThreadSpec> threads_;
  std::vector<const Routine*> bodies_;
};

}  // namespace

std::unique_ptr<Program> bind_scenario(const Scenario& scenario, const BindOptions& options) {
  return std::make_unique<ScenarioProgram>(scenario, options);
}

}  // namespace aqs::check
