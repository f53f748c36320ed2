#include "checker/audit/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "checker/explain/sources.hpp"
#include "models/views/jdk_view.hpp"
#include "reports/results/names.hpp"

namespace aqs::check {
namespace {

constexpr std::string_view kWeakSwapAdvice =
    "compare_exchange_weak may fail spuriously: retry it, or use compare_exchange_strong.";

constexpr std::string_view kLostUpdateAdvice =
    "Testing the state and setting it should be one compare-and-set.";

void name_hooks_as_java_does(Trace& trace) {
  if (std::ranges::none_of(trace.steps,
                           [](const Step& step) { return step.source.file.ends_with(".java"); }))
    return;
  // The longer names come later, and must go first.
  for (std::size_t hook = kJavaHooks.size(); hook-- > 0;) {
    const std::string_view name = name_of(static_cast<Hook>(hook));
    for (std::size_t at = 0; (at = trace.explanation.find(name, at)) != std::string::npos; ++at) {
      if (at == 0 || trace.explanation[at - 1] != '.')
        trace.explanation.replace(at, name.size(), kJavaHooks[hook]);
    }
  }
}

struct Advice {
  const Step* culprit = nullptr;  ///< Null leaves the trace's own choice.
  std::string text;
};

/// Whether the step is in the audited header. Only that is neither ours nor a scenario.
bool is_users(const Step& step) {
  const std::string& file = step.source.file;
  return !file.empty() && !file.ends_with(".aqs") && !is_library_file(file);
}

bool is_refusal(const Step& step) {
  return step.hook && step.hook->acquires() && !step.hook->succeeded();
}

/// Who the owner is decides nothing, so a write of that does not count.
bool changes_state(const Step& step) {
  return (step.action == Action::write || step.action == Action::swap) &&
         step.role != FieldRole::owner;
}

std::string_view hook_of(const Step& step) { return name_of(step.hook->hook); }

/// The user's last step that fits, among those before `end`.
template <class Predicate>
const Step* last_step(const Trace& trace, Predicate fits, const Step* end = nullptr) {
  const Step* found = nullptr;
  for (const Step& step : trace.steps) {
    if (&step == end) break;
    if (is_users(step) && fits(step)) found = &step;
  }
  return found;
}

/// Of the steps whose orders should be stronger, one in a release if there is one.
const Step* last_too_weak(const Trace& trace) {
  const auto is_too_weak = [&](const Step& step) {
    return step.order && step.order != std::memory_order_seq_cst &&
           std::ranges::count(trace.stronger_orders, step.source, &StrongerOrder::source) != 0;
  };
  const Step* release = last_step(trace, [&](const Step& step) {
    return is_too_weak(step) && step.call && trace.calls[*step.call].releases;
  });
  return release != nullptr ? release : last_step(trace, is_too_weak);
}

const Step* last_releasing_write(const Trace& trace) {
  return last_step(trace, [&](const Step& step) {
    return changes_state(step) && step.call && trace.calls[*step.call].releases;
  });
}

std::string place_of(const Step& step) {
  return fmt::format("{}:{}", step.source.file, step.source.line);
}

/// The last change to anything that the sleeper's call has tested.
const Step* last_change_for_sleeper(const Trace& trace) {
  const auto is_sleepers = [&](const Step& step) {
    return trace.threads[step.thread] == trace.sleeper;
  };
  const Step* last = last_step(trace, is_sleepers);
  const Step* hook =
      last_step(trace, [&](const Step& step) { return is_sleepers(step) && step.hook; });
  if (last == nullptr) return nullptr;
  // One that waits on a condition has no quarrel with the lock.
  const bool waits_for_state = hook != nullptr && is_refusal(*hook);
  return last_step(trace, [&](const Step& change) {
    return changes_state(change) && (waits_for_state || change.role != FieldRole::state) &&
           last_step(trace, [&](const Step& test) {
             return test.call == last->call && test.action <= Action::failed_swap &&
                    test.target == change.target;
           }) != nullptr;
  });
}

/// A store that goes by what its call read earlier, and so undoes another thread's change.
const Step* lost_update(const Trace& trace) {
  return last_step(trace, [&](const Step& store) {
    if (store.action != Action::write || !changes_state(store) || store.is_update) return false;
    const auto on_same = [&](const Step& step) {
      return step.action <= Action::failed_swap && step.target == store.target;
    };
    const Step* own = last_step(
        trace, [&](const Step& step) { return on_same(step) && step.thread == store.thread; },
        &store);
    const Step* change = last_step(
        trace, [&](const Step& step) { return on_same(step) && changes_state(step); }, &store);
    return own != nullptr && own->call == store.call && own->action == Action::read &&
           change != nullptr && change > own;
  });
}

/// The last change that a call made before another thread cut into it.
const Step* change_left_half_done(const Trace& trace) {
  for (std::size_t at = 1; at < trace.steps.size(); ++at) {
    const Step& last = trace.steps[at - 1];
    if (trace.steps[at].thread == last.thread || !last.call || last.action == Action::park)
      continue;
    const bool goes_on =
        std::ranges::count(std::span(trace.steps).subspan(at), last.call, &Step::call) != 0;
    if (!goes_on && trace.calls[*last.call].result) continue;
    const auto is_own_change = [&](const Step& step) {
      return step.call == last.call && changes_state(step);
    };
    if (const Step* change = last_step(trace, is_own_change, &trace.steps[at])) return change;
  }
  return nullptr;
}

bool has_reentry(const Trace& trace) {
  std::vector<int> holds(trace.threads.size());
  return std::ranges::any_of(trace.steps, [&](const Step& step) {
    if (step.hook && step.hook->hook == Hook::try_release) --holds[step.thread];
    return step.hook && step.hook->hook == Hook::try_acquire && step.hook->succeeded() &&
           ++holds[step.thread] > 1;
  });
}

Advice on_lost_wakeup(const Trace& trace, const AuditTerms& terms) {
  const auto is_exclusive = [](const Step& step) {
    return step.hook && step.hook->hook == Hook::try_acquire;
  };
  if (terms.contract == "latch" && last_step(trace, is_exclusive) != nullptr) {
    return {last_step(trace, [](const Step& step) { return step.hook && step.hook->acquires(); }),
            "A release in exclusive mode wakes one waiter. A latch should use try_acquire_shared, "
            "returning a positive number, and try_release_shared."};
  }
  if (std::ranges::any_of(trace.steps, &Step::stale)) {
    return {last_too_weak(trace),
            "It is always enough for the store that frees it, and the access that a waiter makes "
            "before it parks, to be seq_cst."};
  }
  const Step* refusal = last_step(trace, [&](const Step& step) {
    return is_refusal(step) && trace.threads[step.thread] == trace.sleeper;
  });
  const Step* change = terms.contract.empty() ? last_change_for_sleeper(trace) : nullptr;
  if (refusal == nullptr || last_step(trace, [&](const Step& step) {
                              return step.hook && step.thread == refusal->thread;
                            }) != refusal) {
    return {change, change != nullptr ? "Whatever lets a waiter go on should notify it." : ""};
  }
  const Step* release =
      last_step(trace, [](const Step& step) { return step.hook && step.hook->releases(); });
  if (release != nullptr && release > refusal && release > change && !release->hook->succeeded()) {
    return {release, fmt::format("{} should have returned true, since a waiter could proceed; a "
                                 "needless true is harmless.",
                                 hook_of(*release))};
  }
  const Step* swap = last_step(
      trace,
      [&](const Step& step) {
        return step.thread == refusal->thread && step.action != Action::read;
      },
      refusal);
  if (swap != nullptr && swap->action == Action::spurious_swap_failure) {
    return {swap, std::string(kWeakSwapAdvice)};
  }
  if (swap != nullptr && swap->action == Action::failed_swap) {
    return {swap, fmt::format("{} gave up after a failed compare-and-set; it should have read the "
                              "state again and retried.",
                              hook_of(*refusal))};
  }
  if (const Step* store = lost_update(trace)) return {store, std::string(kLostUpdateAdvice)};
  if (change != nullptr && change > refusal) {
    return {
        change,
        "This change lets the sleeper through, so a release that returns true should follow it."};
  }
  if (change != nullptr && last_step(
                               trace,
                               [&](const Step& step) {
                                 return changes_state(step) && step.target == change->target &&
                                        step.thread != change->thread;
                               },
                               change) != nullptr) {
    return {change, fmt::format("This change undoes another thread's, before {} at {} can see it.",
                                hook_of(*refusal), place_of(*refusal))};
  }
  return {refusal, fmt::format("{} may fail only if a release that returns true is still to come.",
                               hook_of(*refusal))};
}

Advice on_deadlock(const Trace& trace) {
  const Step* refusal = last_step(trace, is_refusal);
  if (refusal == nullptr) return {};
  if (!trace.sleeper.empty()) {
    return {last_step(trace,
                      [&](const Step& step) {
                        return is_refusal(step) && trace.threads[step.thread] == trace.sleeper;
                      }),
            "A hook should let a holder through before it yields to the queue."};
  }
  const Step* release = last_releasing_write(trace);
  return {release != nullptr ? release : refusal,
          fmt::format("No thread can hold what this one waits for, so {} should have succeeded, or "
                      "an earlier hook left the state wrong.",
                      hook_of(*refusal))};
}

Advice on_data_race(const Trace& trace) {
  if (is_users(trace.steps.back())) {
    return {&trace.steps.back(),
            "A member that hooks use without holding the lock should be atomic; any other should "
            "be written after the state is taken and before it is freed."};
  }
  const Step* weak = last_too_weak(trace);
  return {weak != nullptr ? weak : last_releasing_write(trace),
          "The hooks should order the data that they guard: a release needs at least "
          "memory_order_release, and a successful acquire at least memory_order_acquire."};
}

Advice on_unexplained_result(const Trace& trace) {
  const Step* change = change_left_half_done(trace);
  if (change == nullptr) {
    return {last_step(trace,
                      [&](const Step& step) { return step.thread == trace.steps.back().thread; })};
  }
  std::string text =
      fmt::format("{} is cut into after this change", trace.calls[*change->call].text);
  const Step* look = last_step(trace, [&](const Step& step) {
    return step.thread != change->thread && step.action == Action::read;
  });
  if (look != nullptr && look > change) {
    text += fmt::format(", and {} then finds {} = {} at {}", trace.threads[look->thread],
                        look->target, look->value, place_of(*look));
  }
  return {
      change,
      text + ". All that others rely on should be in place before the change that they can see."};
}

/// The monitor has said what the hook should have done. Only the line is left to choose.
Advice on_contract(const Trace& trace) {
  const std::size_t thread = trace.steps.back().thread;
  if (trace.breach == Breach::owner_overwritten) {
    return {last_step(trace, [](const Step& step) {
      return step.action == Action::write && step.role == FieldRole::owner;
    })};
  }
  const Step* weak_swap = last_step(trace, [&](const Step& step) {
    return step.call == trace.steps.back().call && step.action == Action::spurious_swap_failure;
  });
  if (weak_swap != nullptr) return {weak_swap, std::string(kWeakSwapAdvice)};
  if (std::ranges::any_of(trace.steps, &Step::stale)) return {last_too_weak(trace)};
  if (const Step* store = lost_update(trace)) return {store, std::string(kLostUpdateAdvice)};
  if (trace.breach == Breach::no_serial_order) return on_unexplained_result(trace);
  const bool granted_while_held = trace.breach == Breach::granted_while_held;
  const Step* release = last_releasing_write(trace);
  if (granted_while_held && has_reentry(trace) && release != nullptr) {
    return {release, "A release should free the state only with the last hold."};
  }
  if (trace.breach == Breach::refused_though_free && release != nullptr) {
    return {release, "Or this release should have freed the state."};
  }
  const Step* own_write = last_step(trace, [&](const Step& step) {
    return step.call == trace.steps.back().call && changes_state(step);
  });
  if ((granted_while_held || trace.breach == Breach::granted_without_permits) &&
      own_write != nullptr) {
    return {own_write, std::string(own_write->action == Action::swap ? "" : kLostUpdateAdvice)};
  }
  return {last_step(trace, [&](const Step& step) { return step.thread == thread; })};
}

Advice advice_on(const Result& result, const AuditTerms& terms) {
  const Trace& trace = *result.trace;
  const Step* own_last =
      last_step(trace, [&](const Step& step) { return step.thread == trace.steps.back().thread; });
  switch (*result.kind) {
    case Kind::lost_wakeup: return on_lost_wakeup(trace, terms);
    case Kind::deadlock: return on_deadlock(trace);
    case Kind::data_race: return on_data_race(trace);
    case Kind::contract: return on_contract(trace);
    case Kind::livelock:
      return {own_last,
              "A retry loop should read the state again each time round, and a hook that cannot "
              "succeed should return and let the queue do the waiting."};
    case Kind::exception:
      return {own_last, "This thread kept to the contract, so no hook should have thrown."};
    case Kind::assertion:
      return {own_last, terms.contract.empty() ? "If a caller must first make another call, say so "
                                                 "with --pair, or leave the method out with --skip."
                                               : ""};
    default: return {own_last};
  }
}

}  // namespace

std::string method_to_blame(const Trace& trace) {
  const Step* step =
      last_step(trace, [&](const Step& each) { return each.call && each.source == trace.culprit; });
  const std::string call = step != nullptr ? trace.calls[*step->call].text : "";
  const std::size_t start = call.find('.') + 1;
  return call.substr(start, call.find('(') - start);
}

void add_advice(Result& result, const AuditTerms& terms) {
  if (!result.trace || result.trace->steps.empty() || !result.kind) return;
  const Advice advice = advice_on(result, terms);
  if (advice.culprit != nullptr) result.trace->culprit = advice.culprit->source;
  if (!advice.text.empty()) result.trace->explanation += ' ' + advice.text;
  name_hooks_as_java_does(*result.trace);
}

}  // namespace aqs::check
