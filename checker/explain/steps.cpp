#include "checker/explain/steps.hpp"

#include <string_view>

#include "checker/engines/common/schedule.hpp"
#include "models/views/jdk_view.hpp"

namespace aqs::check {
namespace {

Action access_action(const Event& event) {
  switch (event.op.kind) {
    case OpKind::load:
    case OpKind::read: return Action::read;
    case OpKind::construct: return Action::construct;
    case OpKind::destruct: return Action::destroy;
    case OpKind::compare_exchange: return event.written ? Action::swap : Action::failed_swap;
    default: return Action::write;
  }
}

std::optional<Action> only_if(bool happened, Action action) {
  return happened ? std::optional(action) : std::nullopt;
}

std::optional<Action> op_action(const Event& event) {
  const Op& op = event.op;
  if (event.wait_end != WaitEnd::done)
    return event.wait_end == WaitEnd::timed_out ? Action::time_out : Action::wake;
  if (event.cell && op.wait >= Wait::interruptibly) return Action::wake;
  if (event.cell) return access_action(event);
  switch (op.kind) {
    case OpKind::allocate: return Action::construct;
    case OpKind::deallocate: return only_if(op.operand != 0, Action::destroy);
    case OpKind::park:
    case OpKind::timed_park:
      return event.choice == Move::kTimeout ? Action::time_out : Action::wake;
    case OpKind::unpark: return Action::unpark;
    case OpKind::interrupt: return Action::interrupt;
    case OpKind::take_interrupt: return only_if(event.found != 0, Action::take_interrupt);
    case OpKind::spawn: return Action::spawn;
    case OpKind::join: return Action::join;
    case OpKind::fence: return Action::fence;
    case OpKind::end_staging: return only_if(event.staged, Action::end_staging);
    case OpKind::fail: return Action::fail;
    case OpKind::choose: {
      const auto chance = static_cast<Chance>(op.operand);
      return only_if(
          event.choice != 0 &&
              (chance == Chance::time_runs_out || chance == Chance::weak_swap_fails),
          chance == Chance::time_runs_out ? Action::time_out : Action::spurious_swap_failure);
    }
    default: return std::nullopt;
  }
}

/// Whether `event` takes or drops protection of the memory that the run went on to misuse.
bool guards_lost_memory(const Event& event, const Execution& execution) {
  const Event& last = execution.events.back();
  if (last.violation != Kind::memory || !last.cell || !event.written) return false;
  const FieldRole role = event.op.type->field.role;
  const std::optional<NodeId> lost = execution.cells[*last.cell].node;
  if (!lost) return role == FieldRole::object_guard;
  return role == FieldRole::node_guard &&
         (event.found == address_of_node(*lost) || event.written == address_of_node(*lost));
}

}  // namespace

std::optional<Action> action_of(const Event& event) {
  switch (event.type) {
    case Event::Type::op: return op_action(event);
    case Event::Type::crash:
    case Event::Type::spin: return Action::fail;
    case Event::Type::blocks:
      return event.op.kind == OpKind::join ? Action::wait_to_join : Action::park;
    default:
      if (event.is_note(Note::Event::hook_returned)) return Action::hook_return;
      return only_if(event.is_note(Note::Event::throws), Action::throw_exception);
  }
}

bool is_jdks_detail(const Event& event) {
  const Op& op = event.op;
  if (!event.cell || op.ghost != Ghost::no || op.wait >= Wait::interruptibly ||
      !std::string_view(op.site.file).starts_with(kJdkSourceFolder))
    return false;
  const FieldRole role = op.type->field.role;
  const bool is_link = role >= FieldRole::mode && role <= FieldRole::next;
  const bool is_holding = role == FieldRole::owner || role == FieldRole::monitor;
  return !event.written || event.written == event.found || is_link || is_holding;
}

bool is_minor(const Event& event, const Execution& execution) {
  const Op& op = event.op;
  if (event.type != Event::Type::op || event.violation) return false;
  if (op.ghost != Ghost::no || begins_lifetime(op.kind) || op.kind == OpKind::destruct) return true;
  if (is_jdks_detail(event)) return true;
  if (!event.cell || op.type->field.view == nullptr ||
      op.type->field.view->reclamation_file.empty())
    return false;
  const Field& field = op.type->field;
  const bool sweeps = std::string_view(op.site.file).ends_with(field.view->reclamation_file);
  return (is_reclamations(field.role) || (sweeps && !event.written)) &&
         !guards_lost_memory(event, execution);
}

Step step_of(const Event& event, Action action, const HeapSnapshot& before) {
  const Op& op = event.op;
  Step step{.thread = event.thread, .statuses = event.statuses, .action = action};
  if (action <= Action::destroy) {
    step.target = memory_name(event, before);
  } else if (action <= Action::join) {
    step.target = before.thread_name(op.operand);
  }
  if (event.cell) step.role = op.type->field.role;
  if (action <= Action::failed_swap && event.violation != Kind::memory) {
    step.value = before.value_name(*event.cell, event.written.value_or(event.found));
    // Java's plain accesses are relaxed only so that their races are listed.
    if (!is_plain(op.kind) && (*op.type->declarer == '\0' || op.order == std::memory_order_seq_cst))
      step.order = action == Action::failed_swap ? op.failure_order : op.order;
    step.is_update = event.written && reads_cell(op.kind);
    step.stale = event.misses_stores();
  }
  if (action == Action::fence) step.order = op.order;
  if (action == Action::hook_return) step.hook = event.note.hook;
  return step;
}

std::string memory_name(const Event& event, const HeapSnapshot& heap) {
  if (event.cell) return heap.cell_name(*event.cell);
  return heap.node_name(event.op.kind == OpKind::allocate ? event.found : event.op.operand);
}

}  // namespace aqs::check
