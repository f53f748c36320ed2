#include "scenarios/interpreter/final_checks.hpp"

#include <algorithm>
#include <string>

#include "models/layer/checked.hpp"
#include "models/specs/ghost_cell.hpp"

namespace aqs::check {
namespace {

bool may_cancel(const ThreadGroup& group, std::size_t object) {
  return std::ranges::any_of(group.code.instructions, [&](const Instruction& instruction) {
    if (instruction.opcode != Opcode::call) return false;
    if (static_cast<std::size_t>(instruction.operand) != object) return false;
    const CallKind kind = instruction.method->kind;
    // Only a thread that is named somewhere can be interrupted.
    return kind == CallKind::timed || kind == CallKind::throwing ||
           (kind == CallKind::interruptible && group.named);
  });
}

}  // namespace

FinalChecks::FinalChecks(const BoundScenario& bound, bool report_outcomes)
    : bound_(bound), report_outcomes_(report_outcomes), cancellers_(bound.objects().size()) {
  for (std::size_t object = 0; object < cancellers_.size(); ++object) {
    for (const ThreadGroup& group : bound.scenario().groups) {
      if (may_cancel(group, object)) cancellers_[object] += group.count;
    }
  }
}

void FinalChecks::run() const {
  check_objects();
  if (report_outcomes_) report_outcome();
  if (bound_.scenario().settings.reclaim) check_for_leaks();
}

bool FinalChecks::is_alive(std::size_t object) const {
  const std::optional<Address> flag = bound_.destroyed_flag(object);
  return !flag || ghost_load(*flag) == 0;
}

[[gnu::noinline]] void FinalChecks::check_objects() const {
  for (const std::size_t index : bound_.order_of_construction()) {
    Object& object = *bound_.objects()[index];
    const CallSite declaration = bound_.declaration(index);
    if (const std::optional<QueueInspector> queue = object.queue(); queue && is_alive(index)) {
      queue->check_at_rest(declaration, cancellers_[index] > 1);
    }
    object.check_at_rest(declaration);
  }
}

[[gnu::noinline]] void FinalChecks::report_outcome() const {
  std::string outcome;
  for (const std::size_t index : bound_.order_of_construction()) {
    const std::optional<int> value =
        is_alive(index) ? bound_.objects()[index]->final_value() : std::nullopt;
    if (!value) continue;
    if (!outcome.empty()) outcome += ' ';
    outcome.append(bound_.declaration(index).text).append("=").append(std::to_string(*value));
  }
  perform({.kind = OpKind::outcome, .text = outcome});
}

[[gnu::noinline]] void FinalChecks::check_for_leaks() const {
  const std::vector<std::size_t>& order = bound_.order_of_construction();
  for (std::size_t left = order.size(); left > 0; --left) {
    if (is_alive(order[left - 1])) bound_.objects()[order[left - 1]]->destroy();
  }
  if (all_nodes_freed()) return;
  fail(Failure::memory, "a node is leaked: it is not freed once every object is destroyed");
}

}  // namespace aqs::check
