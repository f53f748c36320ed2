#include "checker/engines/states/serial/serial_machine.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

#include "checker/engines/common/budget.hpp"
#include "checker/engines/states/compile/compiler.hpp"
#include "checker/engines/states/search/walk.hpp"
#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {
namespace {

/// A call that takes more ops than this, in all its ways, is taken not to end.
constexpr std::size_t kMostOps = 20'000;
/// Loops are looked for only after so many, since most calls are shorter.
constexpr std::size_t kFewOps = 200;

using Values = std::vector<ValueId>;

/// A new cell or register has moved everything in the states.
struct Widened {};

/// `old` in the layout of `automaton`.
Values widened(const Values& old, const StateLayout& from, const Automaton& automaton) {
  const StateLayout& to = automaton.layout;
  Values values(old.begin(), old.begin() + static_cast<std::ptrdiff_t>(from.registers_at()));
  for (std::size_t slot = from.statics; slot < to.statics; ++slot) {
    values.push_back(automaton.first_statics[slot]);
  }
  for (std::size_t at = from.registers_at(), row = 0; row < to.threads || at < old.size(); ++row) {
    const bool is_node = row >= to.threads;
    const std::size_t end = values.size() + (is_node ? to.fields : to.registers);
    for (std::size_t left = is_node ? from.fields : from.registers; left > 0; --left) {
      values.push_back(old[at++]);
    }
    values.resize(end);
  }
  return values;
}

/// It steps through the compiler's own automaton, in which threads keep their numbers.
class SerialMachine final : public SerialModel {
 public:
  explicit SerialMachine(Program& program) : compiler_(program) { intern(walker_->start()); }

  std::span<const Step> begin(State state, ThreadIndex thread, CallId call) override {
    return steps(state, {thread, Reply{call}.word()});
  }

  bool fails(State state, ThreadIndex thread, CallId call) override {
    return begin(state, thread, call).empty() &&
           failures_.contains({state, thread, Reply{call}.word()});
  }

  std::optional<CallId> endless_call() override {
    if (endless_.empty()) return std::nullopt;
    return Reply::of(*endless_.begin()).call;
  }

  std::span<const Step> give_up(State state, ThreadIndex thread) override {
    if (!next_of(states_[static_cast<std::size_t>(state)], thread).may_time_out()) return {};
    return steps(state, {thread, Move::kTimeout});
  }

  State renamed(State state, const Renaming& order) override {
    const Values& old = states_[static_cast<std::size_t>(state)];
    Values values = old;
    std::array<ValueId, kMaxThreads> names{};
    for (Slot slot = 0; slot < layout_.threads; ++slot) {
      names[order[slot]] = thread_value(slot);
      set_header(values.data(), slot, header_of(old.data(), order[slot]));
      std::copy_n(&old[layout_.statics_at()] + layout_.statics + order[slot] * layout_.registers,
                  layout_.registers,
                  values.data() + layout_.registers_at() + slot * layout_.registers);
    }
    for (ValueId& value : std::span(values).subspan(layout_.statics_at() + layout_.threads)) {
      if (is_thread(value)) value = names[value - kFirstThread];
    }
    return intern(walker_->settled(values));
  }

 private:
  /// Part of a step.
  struct Run {
    Values values;
    Choice choice;  ///< To make next.
    Step step;
  };

  [[nodiscard]] const Instruction& next_of(const Values& values, Slot slot) const {
    return compiler_.automaton().instructions[header_of(values.data(), slot).local_state];
  }
  [[nodiscard]] bool is_idle(const Values& values, Slot slot) const {
    return next_of(values, slot).opcode == Opcode::begin_call;
  }
  [[nodiscard]] bool is_running(const Values& values, Slot slot) const {
    return !is_idle(values, slot) && !walker_->stepper.would_sleep(values.data(), slot);
  }
  [[nodiscard]] FieldRole role_of(std::size_t slot) const {
    const CellType* type = compiler_.type_of_static(slot);
    return type != nullptr ? type->field.role : FieldRole::none;
  }
  [[nodiscard]] bool is_queues_end(std::size_t slot) const {
    return role_of(slot) == FieldRole::head || role_of(slot) == FieldRole::tail;
  }

  State intern(StateView state) {
    const auto [entry, added] =
        numbers_.emplace(fingerprint_of(state), static_cast<State>(states_.size()));
    if (added) states_.emplace_back(state.begin(), state.end());
    return entry->second;
  }

  std::span<const Step> steps(State state, Choice first) {
    const std::tuple key(state, first.slot, first.option);
    if (const auto known = steps_.find(key); known != steps_.end()) return known->second;
    for (;;) {
      try {
        return steps_.emplace(key, explore(state, first)).first->second;
      } catch (const Widened&) {
        numbers_.clear();
        for (std::size_t number = 0; Values & values : states_) {
          values = widened(values, layout_, compiler_.automaton());
          numbers_.emplace(fingerprint_of(values), static_cast<State>(number++));
        }
        layout_ = compiler_.automaton().layout;
      } catch (const ReachedRefusal& refusal) {
        throw Refused(compiler_.remark(refusal.detail).text);
      }
    }
  }

  std::vector<Step> explore(State state, Choice first) {
    if (stop_requested()) throw CutShort("interrupted by a signal");
    const Values& from = states_[static_cast<std::size_t>(state)];
    std::vector<Step> found;
    std::vector<Run> due = {{from, first, {.by_chance = !is_idle(from, first.slot)}}};
    std::set<std::tuple<Values, Slot, std::vector<Ending>>> seen;
    // A call that has once gone on for ever is a violation already, and may count as it goes.
    const std::size_t most_ops = endless_.contains(first.option) ? kMostOps / 10 : kMostOps;
    for (std::size_t ops = 0; !due.empty() && ops < most_ops; ++ops) {
      Run run = std::move(due.back());
      due.pop_back();
      run.step.changes |= run.choice.slot != first.slot;
      if (!advance(run)) {
        failures_.emplace(state, first.slot, first.option);
        continue;
      }
      if (ops > kFewOps && !seen.emplace(run.values, run.choice.slot, run.step.endings).second) {
        continue;
      }
      const std::vector<Choice> next = choices_after(run);
      if (next.empty()) {
        add_step(finished(std::move(run), from), found);
        continue;
      }
      const std::size_t oldest = due.size();
      due.insert(due.end(), next.size() - 1, run);
      due.push_back(std::move(run));
      for (std::size_t way = 0; way < next.size(); ++way) {
        due[oldest + way].choice = next[way];
        due[oldest + way].step.by_chance |= next[way].option != 0;
      }
    }
    if (found.empty() && !due.empty() && is_idle(from, first.slot)) endless_.insert(first.option);
    return found;
  }

  /// The one to try first comes last.
  [[nodiscard]] std::vector<Choice> choices_after(const Run& run) const {
    const Slot slot = run.choice.slot;
    if (next_of(run.values, slot).opcode == Opcode::choose) return {{slot, 1}, {slot, 0}};
    if (is_running(run.values, slot)) return {{slot, 0}};
    std::vector<Choice> woken;
    for (Slot other = layout_.threads; other-- > 0;) {
      if (is_running(run.values, other)) woken.push_back({other, 0});
    }
    return woken;
  }

  /// Makes the run's choice. False if the code fails there.
  bool advance(Run& run) {
    const Automaton& automaton = compiler_.automaton();
    Transition transition;
    for (;;) {
      taken_.clear();
      walker_->stepper.record_path(taken_);
      transition = walker_->step(run.values, run.choice);
      if (transition.fate != Transition::Fate::edge_missing) break;
      compiler_.add(transition.missing);
      if (automaton.layout != layout_) throw Widened{};
    }
    if (transition.fate != Transition::Fate::alive) return false;
    for (const auto& [local_state, label] : taken_) {
      const Instruction& it = automaton.instructions[local_state];
      note(it, *automaton.find_edge(it, label), run);
      run.step.changes |= automaton.races_are_legal && changes_own_nodes(local_state, label);
    }
    run.values.assign(walker_->reached().begin(), walker_->reached().end());
    run.step.may_time_out |= next_of(run.values, run.choice.slot).may_time_out();
    return true;
  }

  /// A Java class may keep its state in nodes, where a comparison of variables misses a change.
  [[nodiscard]] bool changes_own_nodes(LocalStateId local_state, ValueId label) const {
    const Instruction& it = compiler_.automaton().instructions[local_state];
    if (!it.is_access() || !writes_cell(it.opcode)) return false;
    if (it.opcode == Opcode::compare_exchange && label != kSwapped) return false;
    const CellType& type = *compiler_.type_at(local_state);
    if (type.field.view != nullptr || type.field.role != FieldRole::none) return false;
    return it.base != 0 || (type.shape == CellType::Shape::node && it.operand < kFirstThread);
  }

  void note(const Instruction& it, const Edge& edge, Run& run) const {
    Step& step = run.step;
    const std::vector<BlockId>& blocks = compiler_.blocks(edge.blocks);
    step.blocks.insert(step.blocks.end(), blocks.begin(), blocks.end());
    if (it.opcode == Opcode::end_call) {
      step.endings.push_back({run.choice.slot, compiler_.automaton().call_outcomes[it.detail]});
    }
    if (!it.is_access()) return;
    const bool is_static = it.base == 0;
    step.writes |= writes_cell(it.opcode);
    step.atomic_loads += it.opcode == Opcode::load && it.order != Order::plain ? 1 : 0;
    step.reads_queue |= is_static && is_queues_end(it.slot);
    step.joins_queue |= is_static && role_of(it.slot) == FieldRole::tail && writes_cell(it.opcode);
    const auto value = [](ValueId id) { return is_register(id) ? Word{1} : Word{id}; };
    const std::array<Word, 8> parts = {step.accesses,
                                       static_cast<Word>(it.opcode),
                                       static_cast<Word>(it.order),
                                       is_static ? it.slot : ~Word{it.slot},
                                       value(it.operand),
                                       value(it.expected),
                                       edge.label,
                                       edge.written};
    step.accesses = fingerprint_of(std::as_bytes(std::span(parts))).low;
  }

  Step finished(Run run, const Values& from) {
    Values& values = run.values;
    bool all_idle = true;
    for (Slot slot = 0; slot < layout_.threads; ++slot) {
      all_idle &= is_idle(values, slot);
      if (is_idle(values, slot)) {
        set_header(values.data(), slot,
                   {.local_state = header_of(values.data(), slot).local_state});
      }
    }
    for (std::size_t slot = 0; slot < layout_.statics; ++slot) {
      const std::size_t cell = layout_.statics_at() + slot;
      // A queue that is empty again might as well never have been used.
      if (all_idle && is_queues_end(slot)) values[cell] = 0;
      run.step.changes |=
          values[cell] != from[cell] && !is_node(values[cell]) && !is_node(from[cell]);
    }
    run.step.next = intern(walker_->settled(values));
    std::ranges::sort(run.step.endings);
    return std::move(run.step);
  }

  static void add_step(Step step, std::vector<Step>& found) {
    const auto same = std::ranges::find_if(found, [&](const Step& other) {
      return other.next == step.next && other.endings == step.endings;
    });
    if (same != found.end()) {
      if (same->by_chance && !step.by_chance)
        found.erase(same);
      else
        return;
    }
    const auto place =
        step.by_chance ? found.end() : std::ranges::find(found, true, &Step::by_chance);
    found.insert(place, std::move(step));
  }

  Compiler compiler_;
  StateLayout layout_ = compiler_.automaton().layout;
  std::unique_ptr<Walker> walker_ = std::make_unique<Walker>(compiler_.automaton());
  std::vector<MissingEdge> taken_;
  std::set<std::tuple<State, Slot, std::uint8_t>> failures_;
  std::set<std::uint8_t> endless_;
  std::deque<Values> states_;
  std::unordered_map<Fingerprint, State, Fingerprint::Hash> numbers_;
  std::map<std::tuple<State, Slot, std::uint8_t>, std::vector<Step>> steps_;
};

}  // namespace
}  // namespace aqs::check::states

namespace aqs::check {

std::unique_ptr<SerialModel> serial_model_of(Program& program) {
  return std::make_unique<states::SerialMachine>(program);
}

}  // namespace aqs::check
