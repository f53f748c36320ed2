#include "checker/explain/stronger_orders.hpp"

#include <fmt/format.h>

#include <map>
#include <string>
#include <vector>

#include "checker/replay/consistency.hpp"
#include "reports/results/names.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

std::string_view operation_noun(const Event& event) {
  switch (event.op.kind) {
    case OpKind::load: return "load";
    case OpKind::store: return "store";
    case OpKind::fence: return "fence";
    case OpKind::compare_exchange: return event.written ? "CAS" : "failed CAS";
    default: return "update";
  }
}

}  // namespace

void explain_stronger_orders(TraceBuilder& builder) {
  Trace& trace = builder.trace;
  std::map<std::memory_order, std::vector<std::string>> operations;
  for (const auto& [id, order] : orders_that_forbid(builder.heap.execution)) {
    const Event& event = builder.heap.execution.events[id];
    trace.stronger_orders.push_back({builder.line_at(event.op.site), order});
    operations[order].push_back(
        fmt::format("the {} at {}", operation_noun(event), builder.step_name(id)));
  }
  if (operations.empty()) return;
  std::string changes;
  for (const auto& [order, names] : operations) {
    changes += fmt::format("{}{} were {}", changes.empty() ? "" : ", and ", list_of(names),
                           name_of(order));
  }
  trace.explanation += fmt::format(" This run could not happen if {}.", changes);
}

}  // namespace aqs::check
