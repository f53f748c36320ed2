#include "scenarios/clients/generated/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

ThreadSet renamed_set(ThreadSet threads, const Renaming& order) {
  ThreadSet result = 0;
  for (ThreadIndex thread = 0; thread < kMaxRefereedThreads; ++thread) {
    if ((threads & set_of(order[thread])) != 0) result |= set_of(thread);
  }
  return result;
}

}  // namespace

std::size_t Judge::History::hash() const {
  return hash_of_bytes<Seat>(seats) * 31 + hash_of_bytes<Order>(orders);
}

Judge::Judge(const Repertoire& repertoire, SerialModel& model, ThreadIndex threads,
             Sleepers sleepers)
    : repertoire_(repertoire), model_(model), threads_(threads), sleepers_(sleepers) {
  histories_({.orders = {Order()}});
}

Judge::Progress Judge::progress_of(CallOutcome outcome) {
  const auto index = std::ranges::find(outcomes_, outcome) - outcomes_.begin();
  if (index + kAsleep + 1 > std::numeric_limits<Progress>::max()) {
    throw Refused("the class's calls have too many different results");
  }
  if (index == std::ssize(outcomes_)) outcomes_.push_back(outcome);
  return static_cast<Progress>(index + kAsleep + 1);
}

ThreadSet Judge::in_calls(State state) {
  ThreadSet threads = 0;
  for (ThreadIndex thread = 0; thread < threads_; ++thread) {
    if (call_of(state, thread) != kAnyCall) threads |= set_of(thread);
  }
  return threads;
}

std::vector<Referee::Ruling> Judge::begin(State state, ThreadIndex thread, CallId asked,
                                          Scene scene) {
  History history = histories_[state];
  Seat& seat = history.seats[thread] = {.call = asked};
  const KnownCall& call = repertoire_.calls[asked];
  for (ThreadIndex other = 0; other < threads_; ++other) {
    Seat& rival = history.seats[other];
    if (other == thread || rival.call == kAnyCall) continue;
    const KnownCall& theirs = repertoire_.calls[rival.call];
    const bool is_asleep = (scene.asleep & set_of(other)) != 0;
    seat.is_overlapped |= call.is_query && (!is_asleep || theirs.may_give_up);
    rival.is_overlapped |= theirs.is_query;
    seat.is_crowded |= !call.refusals.empty() && theirs.sleeps;
    rival.is_crowded |= !theirs.refusals.empty() && call.sleeps;
    rival.is_queued |= is_asleep && model_.is_fair();
    if (rival.is_queued && call.joins_queue) seat.ahead |= set_of(other);
    seat.may_read |= rival.publishes && theirs.enables[asked];
  }
  std::vector<Ruling> rulings = {{histories_(history)}};

  // Where no weak access races, whatever lets a call through happens before its end.
  if (!scene.is_weak || history.has_published || call.enables.none()) return rulings;
  history.has_published = seat.publishes = true;
  for (Seat& rival : history.seats) {
    rival.may_read = &rival != &seat && rival.call != kAnyCall && call.enables[rival.call];
  }
  rulings.push_back({histories_(std::move(history)), {.uses_data = true}});
  return rulings;
}

Judge::Order Judge::after(const History& history, Order order, ThreadIndex thread,
                          const SerialModel::Step& step) {
  order.state = step.next;
  if (order.progress[thread] == kNotBegun) {
    order.progress[thread] = kAsleep;
    if (!step.changes) order.idly_asleep |= set_of(thread);
    if (history.seats[thread].publishes) order.has_publisher = 1;
  }
  for (const auto& [ended, outcome] : step.endings) {
    order.progress[ended] = progress_of(outcome);
    order.idly_asleep &= ~set_of(ended);
    if (order.has_publisher != 0 && history.seats[ended].may_read)
      order.after_publisher |= set_of(ended);
  }
  return order;
}

/// Each has one more call begun, or one sleeper that has given up.
std::vector<Judge::Order> Judge::successors(const History& history, const Order& order,
                                            Turns turns) {
  std::vector<Order> next;
  ThreadSet ended = 0;
  for (ThreadIndex thread = 0; thread < threads_; ++thread) {
    if (order.progress[thread] > kAsleep) ended |= set_of(thread);
  }
  for (ThreadIndex thread = 0; thread < threads_; ++thread) {
    const Seat& seat = history.seats[thread];
    if (seat.call == kAnyCall || (ended & set_of(thread)) != 0 ||
        call_in(history, thread).is_estimate)
      continue;
    const auto add_give_ups = [&](const Order& asleep) {
      for (const SerialModel::Step& step : model_.give_up(asleep.state, thread)) {
        if (sleepers_ == Sleepers::left_out && step.outcome_of(thread) == nullptr) continue;
        next.push_back(after(history, asleep, thread, step));
      }
    };
    if (order.progress[thread] == kAsleep) {
      add_give_ups(order);
      continue;
    }
    const bool must_wait = turns == Turns::kept && (seat.ahead & ~ended) != 0 &&
                           model_.waits_its_turn(order.state, thread, seat.call);
    for (const SerialModel::Step& step : model_.begin(order.state, thread, seat.call)) {
      const CallOutcome* outcome = step.outcome_of(thread);
      if (outcome == nullptr && sleepers_ == Sleepers::left_out) {
        add_give_ups(after(history, order, thread, step));
      } else if (outcome == nullptr || !must_wait || !repertoire_.succeeded(seat.call, *outcome)) {
        next.push_back(after(history, order, thread, step));
      }
    }
  }
  return next;
}

/// The orders that go on until the thread's call has ended, and no further.
Judge::Orders Judge::orders_that_end(const History& history, ThreadIndex thread, Turns turns) {
  Orders ends;
  Orders seen;
  for (std::vector<Order> due = history.orders; !due.empty();) {
    const Order order = due.back();
    due.pop_back();
    if (order.progress[thread] > kAsleep) {
      ends.insert(order);
    } else if (seen.insert(order).second) {
      std::ranges::copy(successors(history, order, turns), std::back_inserter(due));
    }
  }
  return ends;
}

std::optional<Referee::Ruling> Judge::end(State state, ThreadIndex thread, CallOutcome outcome) {
  outcome = model_.gist_of(call_of(state, thread), outcome);
  const std::uint64_t key =
      static_cast<std::uint64_t>(state) << 32U | std::uint64_t{progress_of(outcome)} << 8U | thread;
  if (const auto known = ends_.find(key); known != ends_.end()) return known->second;
  return ends_[key] = rule_on_end(histories_[state], thread, outcome);
}

std::optional<Referee::Ruling> Judge::rule_on_end(const History& history, ThreadIndex thread,
                                                  CallOutcome outcome) {
  const Seat& seat = history.seats[thread];
  const KnownCall& call = call_in(history, thread);
  Orders explained;
  bool needs_publisher = seat.may_read && repertoire_.succeeded(seat.call, outcome);
  for (const Order& order : orders_that_end(history, thread, Turns::kept)) {
    const CallOutcome serial = outcome_of(order.progress[thread]);
    if (serial == outcome) explained.insert(order);
    if (repertoire_.succeeded(seat.call, serial)) {
      needs_publisher &= (order.after_publisher & set_of(thread)) != 0;
    }
  }
  const bool is_torn =
      explained.empty() && !call.results_at_rest.empty() && !call.results_at_rest.contains(outcome);
  if (call.is_estimate || (seat.is_overlapped && !is_torn)) {
    if (explained.empty() && !call.is_estimate) allowances_.passing_values.insert(call.method);
    explained = {history.orders.begin(), history.orders.end()};
  } else if (seat.is_crowded && call.refusals.contains(outcome)) {
    for (const Order& order : history.orders) {
      if (order.progress[thread] == kNotBegun) explained.insert(order);
    }
  }
  if (explained.empty()) return std::nullopt;
  return Ruling{without(history, thread, explained), {.uses_data = needs_publisher}};
}

/// The history once the thread's call has ended, which `orders` explain.
Referee::State Judge::without(History history, ThreadIndex thread, const Orders& orders) {
  history.seats[thread] = {};
  bool passes_data = false;
  for (Seat& seat : history.seats) {
    seat.ahead &= ~set_of(thread);
    passes_data |= seat.publishes || seat.may_read;
  }
  Orders kept;
  for (Order order : orders) {
    order.progress[thread] = kNotBegun;
    order.after_publisher &= ~set_of(thread);
    if (!passes_data) order.has_publisher = 0;
    kept.insert(order);
  }
  // An order that another leads to says only how early a call began, and so would split states.
  Orders later;
  for (std::vector<Order> due(kept.begin(), kept.end()); kept.size() > 1 && !due.empty();) {
    const Order order = due.back();
    due.pop_back();
    for (const Order& next : successors(history, order, Turns::kept)) {
      if (next.progress != order.progress && later.insert(next).second) due.push_back(next);
    }
  }
  history.orders.clear();
  std::ranges::set_difference(kept, later, std::back_inserter(history.orders));
  return histories_(std::move(history));
}

Complaint Judge::complain_of_end(State state, ThreadIndex thread, CallOutcome outcome) {
  const History& history = histories_[state];
  const CallId call = history.seats[thread].call;
  const Progress gist = progress_of(model_.gist_of(call, outcome));
  std::set<Progress> possible;
  for (const Order& order : orders_that_end(history, thread, Turns::ignored)) {
    possible.insert(order.progress[thread]);
  }
  const Order& first = *std::ranges::min_element(
      history.orders, {}, [&](const Order& order) { return order.progress[thread]; });
  if (std::optional<Complaint> complaint =
          model_.complain(first.state, thread, call, outcome, possible.contains(gist))) {
    return *complaint;
  }
  std::vector<std::string> ways;
  ways.reserve(possible.size());
  for (const Progress other : possible)
    ways.push_back(repertoire_.text_of(call, outcome_of(other)));
  std::ranges::sort(ways);
  return {.text = fmt::format(
              "it {}, but in every order of the same calls, made one at a time, that "
              "gives the others' results, it {}",
              repertoire_.text_of(call, outcome), ways.empty() ? "waits" : joined(ways, " or ")),
          .thread = thread,
          .breach = Breach::no_serial_order};
}

Referee::State Judge::renamed(State state, const Renaming& order) {
  std::uint64_t key = static_cast<std::uint64_t>(state);
  for (const ThreadIndex old : order) key = key * kMaxRefereedThreads + old;
  if (const auto known = renamings_.find(key); known != renamings_.end()) return known->second;

  const History& old = histories_[state];
  History history{.has_published = old.has_published};
  for (ThreadIndex thread = 0; thread < threads_; ++thread) {
    history.seats[thread] = old.seats[order[thread]];
    history.seats[thread].ahead = renamed_set(history.seats[thread].ahead, order);
  }
  for (const Order& before : old.orders) {
    Order& now = history.orders.emplace_back(
        Order{.state = model_.renamed(before.state, order),
              .idly_asleep = renamed_set(before.idly_asleep, order),
              .after_publisher = renamed_set(before.after_publisher, order),
              .has_publisher = before.has_publisher});
    for (ThreadIndex thread = 0; thread < threads_; ++thread) {
      now.progress[thread] = before.progress[order[thread]];
    }
  }
  std::ranges::sort(history.orders);
  return renamings_[key] = histories_(std::move(history));
}

std::uint64_t Judge::rank(State state, ThreadIndex thread) {
  const History& history = histories_[state];
  Seat seat = history.seats[thread];
  seat.ahead = static_cast<ThreadSet>(std::popcount(seat.ahead));
  std::uint64_t rank = hash_of_bytes<Seat>({&seat, 1});
  for (const Order& order : history.orders) rank += order.progress[thread];
  return rank;
}

}  // namespace aqs::check
