#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "scenarios/clients/generated/numbering.hpp"
#include "scenarios/clients/generated/repertoire.hpp"
#include "scenarios/clients/generated/serial_model.hpp"

namespace aqs::check {

/// Holds concurrent calls to a SerialModel, as Line-Up does (Burckhardt, Dern, Musuvathi and Tan,
/// 2010). Its state is the serial orders that explain the calls so far. docs/internals/clients.md
/// gives the rules, and what they allow for.
class Judge : public Referee {
 public:
  /// Whether a serial order may hold a call that has begun and sleeps. Few classes need that, and
  /// without it there are fewer states. It never turns a pass into a violation.
  enum class Sleepers : std::uint8_t { left_out, kept };

  /// What the judge has let pass, for users to know.
  struct Allowances {
    std::set<std::size_t> passing_values;  ///< Queries that saw what no order explains, by method.
    std::set<std::size_t> stuck_behind;    ///< Methods that slept only for another's sake.
  };

  /// The model has a thread more than `threads`. Both arguments must outlive the judge.
  Judge(const Repertoire& repertoire, SerialModel& model, ThreadIndex threads, Sleepers sleepers);

  std::vector<Ruling> begin(State state, ThreadIndex thread, CallId asked, Scene scene) override;
  std::optional<Ruling> end(State state, ThreadIndex thread, CallOutcome outcome) override;
  bool allows_rest(State state) override { return !objection_to_rest(histories_[state]); }
  ThreadSet in_calls(State state) override;
  State renamed(State state, const Renaming& order) override;
  std::uint64_t rank(State state, ThreadIndex thread) override;
  Complaint complain_of_end(State state, ThreadIndex thread, CallOutcome outcome) override;
  Complaint complain_of_rest(State state) override { return *objection_to_rest(histories_[state]); }

  /// kAnyCall if the thread is in none.
  [[nodiscard]] CallId call_of(State state, ThreadIndex thread) const {
    return histories_[state].seats[thread].call;
  }
  [[nodiscard]] const Allowances& allowances() const { return allowances_; }

 private:
  /// A call that has begun and not ended.
  struct Seat {
    CallId call = kAnyCall;
    bool is_overlapped = false;  ///< A query, by a call that was not asleep.
    bool is_crowded = false;     ///< A call that can be refused, by one that can sleep.
    bool is_queued = false;      ///< Under a fair contract, it has been seen asleep.
    ThreadSet ahead = 0;         ///< Those that were queued when it began.
    bool publishes = false;      ///< It wrote the data before it began.
    bool may_read = false;       ///< The publisher's call could be what lets it through.

    bool operator==(const Seat&) const = default;
  };

  /// How far a call has got in a serial order: these two, or else the number of its outcome.
  using Progress = std::uint16_t;
  static constexpr Progress kNotBegun = 0;
  static constexpr Progress kAsleep = 1;

  /// All calls that have ended, and perhaps some that have not, in an order that explains them.
  struct Order {
    SerialModel::State state = SerialModel::State::start;
    std::array<Progress, kMaxRefereedThreads> progress{};
    ThreadSet idly_asleep = 0;      ///< The sleepers that changed nothing as they began.
    ThreadSet after_publisher = 0;  ///< The calls that ended after the publisher's began.
    std::uint16_t has_publisher = 0;

    auto operator<=>(const Order&) const = default;
  };
  using Orders = std::set<Order>;

  struct History {
    std::array<Seat, kMaxRefereedThreads> seats{};
    bool has_published = false;
    std::vector<Order> orders;  ///< Sorted. None can be reached from another.

    [[nodiscard]] std::size_t hash() const;
    bool operator==(const History&) const = default;
  };

  enum class Turns : std::uint8_t { kept, ignored };

  [[nodiscard]] const KnownCall& call_in(const History& history, ThreadIndex thread) const {
    return repertoire_.calls[history.seats[thread].call];
  }
  Progress progress_of(CallOutcome outcome);
  [[nodiscard]] CallOutcome outcome_of(Progress progress) const {
    return outcomes_[progress - kAsleep - 1];
  }

  Order after(const History& history, Order order, ThreadIndex thread,
              const SerialModel::Step& step);
  std::vector<Order> successors(const History& history, const Order& order, Turns turns);
  Orders orders_that_end(const History& history, ThreadIndex thread, Turns turns);
  std::optional<Ruling> rule_on_end(const History& history, ThreadIndex thread,
                                    CallOutcome outcome);
  State without(History history, ThreadIndex thread, const Orders& orders);

  // In judge_of_rest.cpp.
  std::optional<Complaint> objection_to_rest(const History& history);
  std::optional<Complaint> objection_in(const History& history, const Order& order);
  bool can_all_sleep(const History& history, SerialModel::State state, ThreadSet threads);

  const Repertoire& repertoire_;
  SerialModel& model_;
  ThreadIndex threads_;  // Also the number of the model's spare thread.
  Sleepers sleepers_;
  Numbering<History, State> histories_;
  std::vector<CallOutcome> outcomes_;
  std::unordered_map<std::uint64_t, std::optional<Ruling>> ends_;
  std::unordered_map<std::uint64_t, State> renamings_;
  Allowances allowances_;
};

}  // namespace aqs::check
