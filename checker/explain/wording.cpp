#include "checker/explain/wording.hpp"

#include <fmt/format.h>

#include "checker/engines/common/schedule.hpp"
#include "reports/results/names.hpp"

namespace aqs::check {
namespace {

std::string access_text(const Step& step, const Event& event, const HeapSnapshot& heap) {
  if (event.violation == Kind::memory) {
    return fmt::format("{} {}, which is gone", step.action == Action::read ? "read" : "write",
                       step.target);
  }
  const auto value = [&](Word word) { return heap.value_name(*event.cell, word); };
  if (step.role == FieldRole::monitor)
    return fmt::format("{} {}", step.action == Action::swap ? "enters" : "leaves",
                       heap.monitor_name(*event.cell));
  if (step.role == FieldRole::notification) {
    const std::string& waiter =
        heap.execution.threads[heap.execution.nodes[*heap.execution.cells[*event.cell].node].maker];
    if (waiter == heap.execution.threads[event.thread])
      return event.written ? "stops waiting" : "has been notified after all";
    return event.written ? "notifies " + waiter : waiter + " has stopped waiting";
  }
  if (step.action == Action::read) return fmt::format("read {} = {}", step.target, step.value);
  if (step.action == Action::failed_swap) {
    return fmt::format("CAS {}: {} → {} fails, it is {}", step.target, value(event.op.expected),
                       value(event.op.operand), step.value);
  }
  return fmt::format("{}{}: {} → {}", step.action == Action::swap ? "CAS " : "", step.target,
                     value(event.found), step.value);
}

/// An owner is always relaxed, which would only be noise.
std::string order_text(const Step& step) {
  const bool is_weak = step.order && step.order != std::memory_order_seq_cst;
  return is_weak && step.role != FieldRole::owner ? fmt::format(" ({})", name_of(*step.order)) : "";
}

std::string destruction_text(const Step& step, const Event& event) {
  if (!event.cell) return "free " + step.target;
  const bool is_gone = event.violation && !event.is_race();
  return fmt::format("destroy {}{}", step.target, is_gone ? ", which is gone" : "");
}

std::string wake_text(const Event& event, const Execution& execution, bool slept) {
  if (event.choice == Move::kSpuriousWake) return "wakes for no reason";
  if (event.op.wait != Wait::usual) return event.cell ? "wakes, notified" : "wakes, interrupted";
  const Event& waker = execution.events[*event.cause];
  return fmt::format("{}, {} by {}", slept ? "wakes" : "park returns at once",
                     waker.op.kind == OpKind::unpark ? "unparked" : "interrupted",
                     execution.threads[waker.thread]);
}

std::string park_text(const Event& event, const HeapSnapshot& heap) {
  if (!event.awaited) return event.op.kind == OpKind::park ? "parks" : "parks with a timeout";
  if (event.op.wait == Wait::forever) return "blocks on " + heap.monitor_name(*event.awaited);
  return event.op.wait == Wait::timed ? "waits to be notified, with a timeout"
                                      : "waits to be notified";
}

/// `name` is empty unless the hook is not C++'s.
std::string hook_text(const HookResult& call, std::string_view name) {
  const std::string amount =
      call.hook == Hook::is_held_exclusively ? "" : std::to_string(call.amount);
  const std::string result = call.hook == Hook::try_acquire_shared ? std::to_string(call.result)
                             : call.succeeded()                    ? "true"
                                                                   : "false";
  return fmt::format("{}({}) returns {}", name.empty() ? name_of(call.hook) : name, amount, result);
}

}  // namespace

std::string step_text(const Step& step, const Event& event, const HeapSnapshot& before,
                      bool slept) {
  switch (step.action) {
    case Action::read:
    case Action::write:
    case Action::swap:
    case Action::failed_swap: return access_text(step, event, before) + order_text(step);
    case Action::construct: return "construct " + step.target;
    case Action::destroy: return destruction_text(step, event);
    case Action::unpark: return "unpark " + step.target;
    case Action::interrupt: return "interrupt " + step.target;
    case Action::spawn: return "start " + step.target;
    case Action::wait_to_join: return "waits for " + step.target;
    case Action::join: return "joins " + step.target;
    case Action::park: return park_text(event, before);
    case Action::wake: return wake_text(event, before.execution, slept);
    case Action::time_out: return event.op.kind == OpKind::choose ? "time runs out" : "times out";
    case Action::take_interrupt: return "takes its interrupt";
    case Action::fence: return fmt::format("{} fence", name_of(*step.order));
    case Action::spurious_swap_failure: return "weak CAS fails";
    case Action::end_staging: return "reaches race";
    case Action::loop: return "goes round its loop";
    case Action::hook_return: return hook_text(*step.hook, event.text);
    case Action::throw_exception: return "throws";
    case Action::fail: break;
  }
  if (event.type == Event::Type::crash) return "crashes: " + event.text;
  if (event.type == Event::Type::spin) return "loops without touching shared state";
  return std::string(failure_text(event.op.failure));
}

std::string_view failure_text(Failure failure) {
  switch (failure) {
    case Failure::contract: return "breaks the contract";
    case Failure::invariant: return "finds the queue broken";
    case Failure::assertion: return "assertion fails";
    case Failure::exception: return "ends with an exception";
    case Failure::livelock: return "never gets out of a loop";
    case Failure::memory: break;
  }
  return "hits a memory error";
}

std::string_view access_noun(const Event& event) {
  if (begins_lifetime(event.op.kind)) return "construction";
  if (ends_lifetime(event.op.kind)) return "destruction";
  return event.written ? "write" : "read";
}

std::string unqualified_function(std::string_view pretty_name) {
  std::string name;
  int depth = 0;
  for (std::size_t at = 0; at < pretty_name.size(); ++at) {
    const std::string_view rest = pretty_name.substr(at);
    if (name == "operator") return name + std::string(rest.substr(0, rest.find('(', 1)));
    if (rest.starts_with("(anonymous")) {
      at += rest.find(')') == std::string_view::npos ? 0 : rest.find(')');
    } else if (rest[0] == '<' || rest[0] == '>') {
      depth += rest[0] == '<' ? 1 : -1;
    } else if (depth != 0) {
      continue;
    } else if (rest[0] == '(') {
      break;
    } else if (std::string_view(": *&").find(rest[0]) != std::string_view::npos) {
      name.clear();
    } else {
      name += rest[0];
    }
  }
  return name;
}

}  // namespace aqs::check
