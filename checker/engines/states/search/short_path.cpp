#include "checker/engines/states/search/short_path.hpp"

#include <deque>
#include <memory>
#include <unordered_set>

namespace aqs::check::states {
namespace {

constexpr std::size_t kVisitsPerPoll = 4096;
constexpr Slot kNobody = kMaxThreads;

class Search {
 public:
  Search(const Automaton& automaton, const ShortPathOptions& options)
      : options_(options), walker_(automaton) {}

  ShortPath run() {
    walker_.start();
    bool found = arrive({}, kNobody, walker_.order());
    while (!found && visits_.size() < options_.most_states) {
      if (free_.empty() && paid_.empty()) {
        if (costlier_.empty()) break;
        paid_.swap(costlier_);
      }
      // Each queue is in order of length, so the shorter front is the shortest of all.
      const bool take_paid =
          free_.empty() || (!paid_.empty() && length_of(paid_.front()) < length_of(free_.front()));
      std::deque<PendingStep>& queue = take_paid ? paid_ : free_;
      const PendingStep pending = queue.front();
      queue.pop_front();
      found = follow(pending);
    }
    result_.states = visits_.size();
    return result_;
  }

 private:
  /// A step that has not been taken yet.
  struct PendingStep {
    std::uint32_t from = 0;
    Choice choice;
  };
  struct Visit {
    PendingStep pending;
    std::uint32_t length = 0;
    SlotMap thread_in{};
    std::vector<ValueId> state;
  };

  [[nodiscard]] std::uint32_t length_of(PendingStep pending) const {
    return visits_[pending.from].length + 1;
  }

  bool follow(PendingStep pending) {
    const Visit& from = visits_[pending.from];
    Transition step = walker_.step(from.state, pending.choice);
    while (step.fate == Transition::Fate::edge_missing && options_.resolve(step.missing)) {
      step = walker_.step(from.state, pending.choice);
    }
    if (step.fate == Transition::Fate::failed) return conclude(pending);
    if (step.fate != Transition::Fate::alive) return false;
    return arrive(pending, walker_.new_slot_of(pending.choice.slot),
                  reordered(from.thread_in, walker_.order()));
  }

  bool arrive(PendingStep pending, Slot running, const SlotMap& thread_in) {
    const StateView state = walker_.reached();
    Choices choices = walker_.stepper.choices(state);
    const auto is_woken = [&](Choice choice) {
      return choice.slot == running && choice.option == 0;
    };
    if (std::ranges::none_of(choices.all(), is_woken)) running = kNobody;
    const Fingerprint fingerprint = fingerprint_of(state);
    if (!seen_.insert({fingerprint.low + running, fingerprint.high}).second) return false;

    const auto index = static_cast<std::uint32_t>(visits_.size());
    visits_.push_back(
        {pending, index == 0 ? 0 : length_of(pending), thread_in, {state.begin(), state.end()}});
    if (visits_.size() % kVisitsPerPoll == 0) options_.poll();
    if (choices.violated() || fingerprint == options_.goal) {
      result_.reached_goal = !choices.violated();
      return conclude(index == 0 ? std::nullopt : std::optional(pending));
    }
    std::ranges::sort(std::span(choices.list).first(choices.count), {}, [&](Choice choice) {
      return std::pair(thread_in[choice.slot], choice.option);
    });
    for (const Choice choice : choices.all()) {
      // Nobody is preempted when a stage ends.
      const bool preempts =
          running != kNobody && choice.slot != running && !ended_stage(pending, index);
      (preempts || choice.unfair ? costlier_ : free_).push_back({index, choice});
    }
    return false;
  }

  [[nodiscard]] bool ended_stage(PendingStep pending, std::uint32_t index) const {
    return index != 0 &&
           header_of(visits_[pending.from].state.data(), pending.choice.slot).stage != 0;
  }

  bool conclude(std::optional<PendingStep> last) {
    std::vector<Choice> choices;
    while (last) {
      choices.push_back(last->choice);
      last = last->from == 0 ? std::nullopt : std::optional(visits_[last->from].pending);
    }
    result_.path = Path{.choices = {choices.rbegin(), choices.rend()}};
    return true;
  }

  const ShortPathOptions& options_;
  Walker walker_;
  std::deque<Visit> visits_;
  std::unordered_set<Fingerprint, Fingerprint::Hash> seen_;
  std::deque<PendingStep> paid_;      // Each begins with the newest preemption of this round.
  std::deque<PendingStep> free_;      // These continue them.
  std::deque<PendingStep> costlier_;  // For the next round.
  ShortPath result_;
};

}  // namespace

ShortPath find_short_path(const Automaton& automaton, const ShortPathOptions& options) {
  return std::make_unique<Search>(automaton, options)->run();
}

}  // namespace aqs::check::states
