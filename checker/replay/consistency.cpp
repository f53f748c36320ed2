#include "checker/replay/consistency.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <utility>

#include "checker/rc11/axioms.hpp"

namespace aqs::check {
namespace {

/// The time to judge a graph grows with the cube of its size.
constexpr std::size_t kMostEventsToJudge = 6'000;
constexpr std::size_t kMostEventsToAdviseOn = 1'500;

/// The events from `first` to `last`.
struct Window {
  EventId first = 0;
  EventId last = 0;

  [[nodiscard]] std::size_t size() const { return last + 1 - first; }
};

/// Only a missed store leads back in time, so every cycle lies between the first of them and the
/// last access that misses one.
std::optional<Window> window_of_cycles(const Execution& execution) {
  std::optional<Window> window;
  std::vector<std::vector<EventId>> stores(execution.cells.size());
  for (EventId id = 0; id < execution.events.size(); ++id) {
    const Event& event = execution.events[id];
    if (!event.cell || event.violation == Kind::memory) continue;
    std::vector<EventId>& order = stores[*event.cell];
    if (event.misses_stores()) {
      const EventId oldest = std::ranges::min(std::span(order).last(event.choice));
      window = {std::min(oldest, window ? window->first : oldest), id};
    }
    if (event.written) order.insert(order.end() - event.choice, id);
  }
  return window;
}

bool same_site(const Op& first, const Op& second) {
  return first.kind == second.kind && first.site.line == second.site.line &&
         first.site.column == second.site.column &&
         std::string_view(first.site.file) == second.site.file;
}

/// Makes the weakest order that is as strong as both.
void strengthen(std::memory_order& order, std::memory_order least) {
  if (order == std::memory_order_seq_cst || least == std::memory_order_seq_cst) {
    order = std::memory_order_seq_cst;
  } else if (acquires(order) || acquires(least)) {
    const bool both = releases(order) || releases(least);
    order = both ? std::memory_order_acq_rel : std::memory_order_acquire;
  } else if (releases(least)) {
    order = least;
  }
}

void add_op(rc11::Graph& graph, const Execution& execution, const Event& event, const Op& op) {
  const ThreadIndex thread = event.thread;
  if (event.cell && op.kind <= OpKind::write && event.violation != Kind::memory) {
    return graph.add_access(thread, op, *event.cell, event.choice, event.written);
  }
  const ThreadIndex target = thread_of(op.operand);
  switch (op.kind) {
    case OpKind::park:
    case OpKind::timed_park:
      if (event.choice != 0) return;
      graph.look_at_flag(thread, rc11::permit_of(thread), false);
      if (execution.events[*event.cause].op.kind == OpKind::unpark) return;
      return graph.look_at_flag(thread, rc11::interrupt_flag_of(thread), true);
    case OpKind::take_interrupt:
      return graph.look_at_flag(thread, rc11::interrupt_flag_of(thread), false);
    case OpKind::unpark: return graph.set_flag(thread, rc11::permit_of(target));
    case OpKind::interrupt: return graph.set_flag(thread, rc11::interrupt_flag_of(target));
    case OpKind::spawn: return graph.synchronise(thread, target);
    case OpKind::join: return graph.synchronise(target, thread);
    case OpKind::fence: return graph.add_fence(thread, op.order);
    default: return;
  }
}

/// For each cell, whether a cycle could pass through it from one thread to another.
std::vector<bool> shared_atomics(const Execution& execution, Window window) {
  std::vector<bool> shared(execution.cells.size());
  std::vector<std::optional<ThreadIndex>> users(execution.cells.size());
  for (const Event& event : std::span(execution.events).subspan(window.first, window.size())) {
    if (!event.cell || event.op.kind >= OpKind::read) continue;
    std::optional<ThreadIndex>& user = users[*event.cell];
    if (user.value_or(event.thread) != event.thread) shared[*event.cell] = true;
    user = event.thread;
  }
  return shared;
}

/// The window's graph. A fence that orders nothing stands for each run of a thread's accesses to
/// other cells than those, and at each end that is no access.
rc11::Graph graph_of(const Execution& execution, Window window,
                     std::span<const Strengthening> changes = {}) {
  rc11::Graph graph;
  const std::vector<bool> shared = shared_atomics(execution, window);
  std::array<bool, kMaxThreads> is_in_run{};
  for (EventId id = window.first; id <= window.last; ++id) {
    const Event& event = execution.events[id];
    Op op = event.op;
    if (event.type != Event::Type::op || op.ghost != Ghost::no) continue;
    for (const Strengthening& change : changes) {
      if (!same_site(op, execution.events[change.event].op)) continue;
      strengthen(op.order, change.order);
      strengthen(op.failure_order, change.order);
    }
    const std::size_t size = graph.events.size();
    const bool is_aside = event.cell && op.kind <= OpKind::write && !shared[*event.cell];
    if (!is_aside) add_op(graph, execution, event, op);
    if (graph.events.size() != size) {
      is_in_run[event.thread] = false;
    } else if ((is_aside && !std::exchange(is_in_run[event.thread], true)) || id == window.first ||
               id == window.last) {
      graph.add_fence(event.thread, std::memory_order_relaxed);
    }
  }
  return graph;
}

/// One for each site of a weak atomic access.
std::vector<Strengthening> all_to_seq_cst(const Execution& execution, Window window) {
  std::vector<Strengthening> changes;
  for (EventId id = window.first; id <= window.last; ++id) {
    const Event& event = execution.events[id];
    const Op& op = event.op;
    const bool failed = op.kind == OpKind::compare_exchange && !event.written;
    const bool has_order = op.kind < OpKind::read || op.kind == OpKind::fence;
    if (event.type != Event::Type::op || !has_order || op.ghost != Ghost::no ||
        (failed ? op.failure_order : op.order) == std::memory_order_seq_cst) {
      continue;
    }
    if (std::ranges::none_of(changes, [&](const Strengthening& change) {
          return same_site(op, execution.events[change.event].op);
        })) {
      changes.push_back({id});
    }
  }
  return changes;
}

/// Weakens each of `changes` for as long as `suffice` stays true of them.
template <class Suffice>
void minimise(std::vector<Strengthening>& changes, const Execution& execution, Suffice suffice) {
  using enum std::memory_order;
  // Fences and owners go first, so that the advice is about other accesses where that will do.
  std::ranges::sort(changes, {}, [&](const Strengthening& change) {
    const Op& op = execution.events[change.event].op;
    return std::pair(op.kind != OpKind::fence && op.type->field.role != FieldRole::owner,
                     change.event);
  });
  for (Strengthening& change : changes) {
    for (const std::memory_order order : {relaxed, acquire, release, acq_rel, seq_cst}) {
      change.order = order;
      if (order == seq_cst || suffice(changes)) break;
    }
  }
  std::erase_if(changes, [](const Strengthening& change) { return change.order == relaxed; });
  std::ranges::sort(changes, {}, &Strengthening::event);
  for (Strengthening& change : changes) {
    const Event& event = execution.events[change.event];
    if (event.op.kind != OpKind::compare_exchange || event.written) {
      strengthen(change.order, event.op.order);
    }
  }
}

}  // namespace

std::optional<std::string> why_inconsistent(const Execution& execution) {
  const std::optional<Window> window = window_of_cycles(execution);
  if (!window) return std::nullopt;
  const rc11::Graph graph = graph_of(execution, *window);
  if (graph.events.size() > kMostEventsToJudge) {
    return fmt::format(
        "its stale reads span over {} shared accesses, too many to check against RC11",
        kMostEventsToJudge);
  }
  const std::optional<std::string_view> axiom = judge(graph).broken_axiom;
  if (!axiom) return std::nullopt;
  return fmt::format("RC11 forbids it, for want of {}", *axiom);
}

std::vector<Strengthening> orders_that_forbid(const Execution& execution) {
  std::vector<Strengthening> changes;
  const auto try_window = [&](Window window, auto forbids) {
    const auto suffice = [&](std::span<const Strengthening> tried) {
      const rc11::Graph graph = graph_of(execution, window, tried);
      return forbids(judge(graph), graph.events.size() - 1);
    };
    if (graph_of(execution, window).events.size() > kMostEventsToAdviseOn) return;
    changes = all_to_seq_cst(execution, window);
    if (!changes.empty() && suffice(changes)) return minimise(changes, execution, suffice);
    changes.clear();
  };
  if (const std::optional<Window> window = window_of_cycles(execution)) {
    try_window(*window, [](const rc11::Judgement& judged, std::size_t /*last*/) {
      return judged.broken_axiom.has_value();
    });
  }
  if (changes.empty() && !execution.events.empty() && execution.events.back().is_race()) {
    Window window{*execution.events.back().cause, execution.events.size() - 1};
    // A stale access in it needs the stores that it missed.
    if (const std::optional<Window> cycles = window_of_cycles(execution);
        cycles && cycles->last >= window.first && cycles->first < window.first) {
      return changes;
    }
    try_window(window, [](const rc11::Judgement& judged, std::size_t last) {
      return judged.happens_before.has(0, last);
    });
  }
  return changes;
}

}  // namespace aqs::check
