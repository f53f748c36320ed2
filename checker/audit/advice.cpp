#include "checker/audit/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "checker/explain/sources.hpp"
#include "reports/results/names.hpp"

namespace aqs::check {
namespace {

constexpr std::string_view kWeakSwapAdvice =
    "compare_exchange_weak may fail spuriously: retry it, or use compare_exchange_strong.";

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

Advice on_lost_wakeup(const Trace& trace, const AuditCheck& check) {
  if (check.name == exclusive_latch().name) {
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
  if (refusal == nullptr) return {};
  const Step* release =
      last_step(trace, [](const Step& step) { return step.hook && step.hook->releases(); });
  if (release != nullptr && release > refusal && !release->hook->succeeded()) {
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
  return {refusal, fmt::format("{} may fail only if a release that returns true is still to come.",
                               hook_of(*refusal))};
}

Advice on_deadlock(const Trace& trace) {
  const Step* refusal = last_step(trace, is_refusal);
  if (refusal == nullptr) return {};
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

/// The monitor has said what the hook should have done. Only the line is left to choose.
Advice on_contract(const Trace& trace, const AuditCheck& check) {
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
  const bool granted_while_held = trace.breach == Breach::granted_while_held;
  const Step* release = last_releasing_write(trace);
  if (granted_while_held && tests_reentry(check) && release != nullptr) {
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
    return {own_write, own_write->action == Action::swap
                           ? ""
                           : "Testing the state and setting it should be one compare-and-set."};
  }
  return {last_step(trace, [&](const Step& step) { return step.thread == thread; })};
}

Advice advice_on(const Result& result, const AuditCheck& check) {
  const Trace& trace = *result.trace;
  const Step* own_last =
      last_step(trace, [&](const Step& step) { return step.thread == trace.steps.back().thread; });
  switch (*result.kind) {
    case Kind::lost_wakeup: return on_lost_wakeup(trace, check);
    case Kind::deadlock: return on_deadlock(trace);
    case Kind::data_race: return on_data_race(trace);
    case Kind::contract: return on_contract(trace, check);
    case Kind::livelock:
      return {own_last,
              "A retry loop should read the state again each time round, and a hook that cannot "
              "succeed should return and let the queue do the waiting."};
    case Kind::exception:
      return {own_last, "This thread kept to the contract, so no hook should have thrown."};
    default: return {own_last};
  }
}

}  // namespace

void add_advice(Result& result, const AuditCheck& check) {
  if (!result.trace || result.trace->steps.empty() || !result.kind) return;
  const Advice advice = advice_on(result, check);
  if (advice.culprit != nullptr) result.trace->culprit = advice.culprit->source;
  if (!advice.text.empty()) result.trace->explanation += ' ' + advice.text;
}

}  // namespace aqs::check
