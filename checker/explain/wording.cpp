#include "checker/explain/wording.hpp"

#include <fmt/format.h>

#include "checker/engines/common/schedule.hpp"

namespace aqs::check {
namespace {

std::string_view name_of(std::memory_order order) {
  switch (order) {
    case std::memory_order_relaxed: return "relaxed";
    case std::memory_order_release: return "release";
    case std::memory_order_acq_rel: return "acq_rel";
    case std::memory_order_seq_cst: return "seq_cst";
    default: return "acquire";
  }
}

/// Whether `event` takes or drops protection of the memory that the run went on to misuse.
bool guards_lost_memory(const Event& event, const HeapSnapshot& heap) {
  const Event& last = heap.execution.events.back();
  if (last.violation != Kind::memory || !last.cell || !event.written) return false;
  const std::string_view name = event.op.type->name;
  const std::optional<NodeId> lost = heap.execution.cells[*last.cell].node;
  if (!lost) return name == "releasing";
  return name == "hazard" &&
         (event.found == address_of_node(*lost) || event.written == address_of_node(*lost));
}

std::string park_text(const Event& event, const HeapSnapshot& heap, bool slept) {
  if (event.choice == Move::kTimeout) return "times out";
  if (event.choice == Move::kSpuriousWake) return "wakes for no reason";
  const Event& waker = heap.execution.events[*event.cause];
  return fmt::format("{}, {} by {}", slept ? "wakes" : "park returns at once",
                     waker.op.kind == OpKind::unpark ? "unparked" : "interrupted",
                     heap.execution.threads[waker.thread]);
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

std::string op_text(const Event& event, const HeapSnapshot& heap, bool slept) {
  const Op& op = event.op;
  if (op.ghost != Ghost::no && !event.violation) return "";
  if (event.cell) {
    const bool sweeps = std::string_view(op.site.file).ends_with("aqs/reclaim/sweeper.hpp");
    const bool is_noise = !event.violation && ((sweeps && !event.written) ||
                                               is_bookkeeping(heap.execution.cells[*event.cell]));
    return is_noise && !guards_lost_memory(event, heap) ? "" : access_text(event, heap);
  }
  const std::string target = heap.thread_name(op.operand);
  switch (op.kind) {
    case OpKind::deallocate: return op.operand != 0 ? "free " + heap.node_name(op.operand) : "";
    case OpKind::park:
    case OpKind::timed_park: return park_text(event, heap, slept);
    case OpKind::unpark: return "unpark " + target;
    case OpKind::interrupt: return "interrupt " + target;
    case OpKind::take_interrupt: return event.found != 0 ? "takes its interrupt" : "";
    case OpKind::spawn: return "start " + target;
    case OpKind::join: return "joins " + target;
    case OpKind::fence: return fmt::format("{} fence", name_of(op.order));
    case OpKind::choose: return event.choice != 0 ? event.text : "";
    case OpKind::end_staging: return event.staged ? "reaches race" : "";
    case OpKind::fail: return std::string(failure_text(op.failure));
    default: return "";
  }
}

}  // namespace

std::string_view access_noun(const Event& event) {
  if (begins_lifetime(event.op.kind)) return "construction";
  if (ends_lifetime(event.op.kind)) return "destruction";
  return event.written ? "write" : "read";
}

std::string memory_name(const Event& event, const HeapSnapshot& heap) {
  if (event.cell) return heap.cell_name(*event.cell);
  return heap.node_name(event.op.kind == OpKind::allocate ? event.found : event.op.operand);
}

std::string access_text(const Event& event, const HeapSnapshot& heap) {
  const Op& op = event.op;
  if (!event.cell || (op.ghost != Ghost::no && !event.violation)) return "";
  const std::string cell = heap.cell_name(*event.cell);
  const auto value = [&](Word word) { return heap.value_name(*event.cell, word); };
  if (event.is_race() && op.kind == OpKind::destruct) return "destroy " + cell;
  if (event.violation == Kind::memory) {
    const bool reads = op.kind == OpKind::load || op.kind == OpKind::read;
    const std::string_view verb = op.kind == OpKind::destruct ? "destroy"
                                  : reads                     ? "read"
                                                              : "write";
    return fmt::format("{} {}, which is gone", verb, cell);
  }
  if (op.kind == OpKind::construct || op.kind == OpKind::destruct) return "";
  if (op.kind == OpKind::compare_exchange && !event.written) {
    return fmt::format("CAS {}: {} → {} fails, it is {}", cell, value(op.expected),
                       value(op.operand), value(event.found));
  }
  if (!event.written) return fmt::format("read {} = {}", cell, value(event.found));
  return fmt::format("{}{}: {} → {}", op.kind == OpKind::compare_exchange ? "CAS " : "", cell,
                     value(event.found), value(*event.written));
}

std::string step_text(const Event& event, const HeapSnapshot& before, bool slept) {
  switch (event.type) {
    case Event::Type::op: return op_text(event, before, slept);
    case Event::Type::remark: return event.text;
    case Event::Type::crash: return "crashes: " + event.text;
    case Event::Type::spin: return "loops without touching shared state";
    case Event::Type::blocks:
      if (event.op.kind == OpKind::join) return "waits for " + before.thread_name(event.op.operand);
      return event.op.kind == OpKind::park ? "parks" : "parks with a timeout";
    default: return "";
  }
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
