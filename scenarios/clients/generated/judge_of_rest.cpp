// The part of the Judge that decides who may stay asleep.

#include <algorithm>
#include <bit>

#include "scenarios/clients/generated/judge.hpp"

namespace aqs::check {

std::optional<Complaint> Judge::objection_to_rest(const History& history) {
  std::optional<Complaint> objection;
  std::vector<Order> possible;
  for (const Order& order : history.orders) {
    const auto* ended =
        std::ranges::find_if(order.progress, [](Progress p) { return p > kAsleep; });
    if (ended == order.progress.end()) {
      possible.push_back(order);
    } else {
      objection = {
          .text = "though no order of the calls explains their results unless it has returned",
          .thread = static_cast<ThreadIndex>(ended - order.progress.begin())};
    }
  }
  // A wake-up that is lost one call at a time is lost all the same. So a sleeper counts as having
  // come last, unless the others' results or its own writes show that it came earlier.
  const auto early = [](const Order& order) { return std::popcount(order.idly_asleep); };
  for (const Order& order : possible) {
    if (early(order) != early(*std::ranges::min_element(possible, {}, early))) continue;
    objection = objection_in(history, order);
    if (!objection) break;
  }
  return objection;
}

std::optional<Complaint> Judge::objection_in(const History& history, const Order& order) {
  std::optional<Complaint> could_pass;
  ThreadSet not_begun = 0;
  std::vector<std::size_t> behind;
  bool any_must_queue = false;
  bool all_queue = true;
  for (ThreadIndex thread = 0; thread < threads_; ++thread) {
    const CallId call = history.seats[thread].call;
    if (call == kAnyCall) continue;
    const SerialModel::Step* newcomers = model_.plainly(order.state, threads_, call);
    const bool newcomer_passes = newcomers != nullptr && newcomers->outcome_of(threads_) != nullptr;
    const CallOutcome* outcome = nullptr;
    if (order.progress[thread] == kAsleep) {
      if (newcomer_passes && newcomers->outcome_of(thread) == nullptr) {
        return Complaint{"though the same call by another thread would return now", thread};
      }
    } else {
      not_begun |= set_of(thread);
      const SerialModel::Step* own = model_.plainly(order.state, thread, call);
      outcome = own != nullptr ? own->outcome_of(thread) : nullptr;
    }
    if (outcome == nullptr) {
      any_must_queue |= call_in(history, thread).joins_queue;
      continue;
    }
    if (!newcomer_passes) {
      return Complaint{.text = "though what it holds lets that call through when nobody else waits",
                       .thread = thread,
                       .is_deadlock = true};
    }
    all_queue &= call_in(history, thread).joins_queue;
    behind.push_back(call_in(history, thread).method);
    could_pass = {"though that call " + repertoire_.text_of(call, *outcome) +
                      " at once if it is made after those that have ended",
                  thread};
  }
  if (can_all_sleep(history, order.state, not_begun)) return std::nullopt;
  if (!could_pass) {
    return Complaint{"though the calls that sleep would not all do so, made one at a time",
                     static_cast<ThreadIndex>(std::countr_zero(not_begun))};
  }
  if (!any_must_queue || !all_queue) return could_pass;
  allowances_.stuck_behind.insert(behind.begin(), behind.end());
  return std::nullopt;
}

/// Whether the threads' calls, begun in some order, leave every thread asleep.
bool Judge::can_all_sleep(const History& history, SerialModel::State state, ThreadSet threads) {
  for (ThreadIndex thread = 0; thread < threads_; ++thread) {
    if ((threads & set_of(thread)) == 0) continue;
    const SerialModel::Step* step = model_.plainly(state, thread, history.seats[thread].call);
    if (step != nullptr && step->endings.empty() &&
        can_all_sleep(history, step->next, threads & ~set_of(thread))) {
      return true;
    }
  }
  return threads == 0;
}

}  // namespace aqs::check
