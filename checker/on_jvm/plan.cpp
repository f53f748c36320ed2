#include "checker/on_jvm/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "checker/frontends/jvm/machine/thread_state.hpp"
#include "checker/replay/replayer.hpp"
#include "reports/results/names.hpp"

namespace aqs::check::jvm {
namespace {

/// In a `call` record.
constexpr std::size_t kOutcomeField = 2, kTimeField = 3;

/// Whether a JVM runs the same bytecode.
bool is_real(const Frame& frame) { return !frame.method->is_stand_in; }

std::string name_of(const Method& method) {
  return fmt::format("{} {} {}", method.owner->java_name, method.info->name,
                     method.info->descriptor);
}

bool runs_out_of_time(const Op& op, std::uint8_t choice) {
  return choice == Move::kTimeout &&
         (op.kind != OpKind::choose || op.operand == static_cast<Word>(Chance::time_runs_out));
}

}  // namespace

std::string Plan::stack_text(std::span<const Frame> stack) {
  std::string text;
  for (const Frame& frame : stack) {
    if (!is_real(frame)) continue;
    if (methods_.insert(frame.method).second) add({"method", name_of(*frame.method)});
    text += fmt::format("{} {}\n", name_of(*frame.method),
                        frame.method->code().instructions[frame.pc].offset);
  }
  return text;
}

void Plan::executes(ThreadIndex thread, std::span<const Frame> stack) {
  if (is_real(stack.back()) && !threads_[thread].is_unseen)
    ++threads_[thread].visits[stack_text(stack)];
}

void Plan::requests(ThreadIndex thread, std::span<const Frame> stack, const Op& op) {
  Thread& self = threads_[thread];
  std::string text = self.is_unseen ? "" : stack_text(stack);
  const std::size_t visit = self.visits[text];
  self.next = {thread, {std::move(text), visit}, op};
  self.next->initialises = stack.back().method->owner->name == "aqs/standin/Initialisation";
}

void Plan::made(const Call& call, Datum result) { makers_.emplace(&result.initial(), call); }

/// Adds the records that make it, the first time.
std::string Plan::object_named(Datum object) {
  if (object.is_zero()) return "null";
  const InitialObject* wanted = &object.initial();
  if (const auto known = objects_.find(wanted); known != objects_.end()) return known->second;
  const std::string name = objects_[wanted] = std::to_string(objects_.size());
  if (const auto maker = makers_.find(wanted); maker != makers_.end()) {
    add(record_of({"make", name}, maker->second));
    return name;
  }
  for (const auto& [wrapper, call] : makers_) {
    for (const Field* field : wrapper->type->slots) {
      if (field == nullptr || wrapper->cells[field->slot] != static_cast<Word>(object.bits))
        continue;
      add({"field", name, object_named(Datum::of(*wrapper)), field->owner->java_name, field->name});
      return name;
    }
  }
  throw Refused("--on-jvm cannot make the object " + wanted->name);
}

Plan::Record Plan::record_of(Record start, const Call& call) {
  start.insert(start.end(), {object_named(call.object), name_of(*call.adapter->adapted)});
  for (const std::int64_t argument : call.arguments) start.push_back(std::to_string(argument));
  return start;
}

void Plan::begins(ThreadIndex thread, const Call& call) {
  Thread& self = threads_[thread];
  self.is_unseen = call.adapter->adapted == nullptr;
  if (self.is_unseen) return;
  add(record_of(
      {"call", std::to_string(thread), "unfinished", call.adapter->never_waits ? "none" : "long"},
      call));
  self.call = records_.size() - 1;
}

void Plan::ends(ThreadIndex thread, const std::string& outcome) {
  Thread& self = threads_[thread];
  if (!std::exchange(self.is_unseen, false)) records_[*self.call][kOutcomeField] = outcome;
}

void Plan::follow(Program& program, const Schedule& schedule, Kind kind) {
  Replayer replayer(program);
  const std::vector<ThreadSpec>& specs = program.threads();
  for (std::size_t thread = 0; thread < specs.size(); ++thread) {
    if (specs[thread].start != Start::spawned) add({"starts", std::to_string(thread)});
  }
  for (const Move move : schedule.moves) {
    Thread& self = threads_[move.thread];
    std::optional<Step> step = std::exchange(self.next, std::nullopt);
    if (step && self.call && runs_out_of_time(step->op, move.choice) &&
        records_[*self.call][kTimeField] == "long")
      records_[*self.call][kTimeField] = "short";
    const std::size_t first = replayer.execution().events.size();
    replayer.make(move);
    const Op& op = replayer.execution().events[first].op;
    if (op.kind == OpKind::spawn) add({"starts", std::to_string(thread_of(op.operand))});
    if (move.choice == Move::kSpuriousWake && op.kind != OpKind::begin_call)
      throw Refused("a JVM cannot be made to wake a thread for no reason");
    if (step) {
      step->is_made = true;
      step->choice = move.choice;
      steps_.push_back(*step);
    } else if (op.kind == OpKind::interrupt) {
      steps_.push_back(
          {.thread = move.thread, .is_made = true, .interrupts = thread_of(op.operand)});
    }
  }
  for (const Thread& self : threads_) {
    if (self.next) steps_.push_back(*self.next);
  }
  drop_repeats();
  add_turns();

  const Execution& execution = replayer.execution();
  for (ThreadIndex thread = 0; thread < replayer.thread_count(); ++thread) {
    const ThreadStatus status = replayer.status(thread);
    const bool is_stuck = (status == ThreadStatus::parked || status == ThreadStatus::joining) &&
                          threads_[thread].next;
    const bool spins = schedule.cycle_start &&
                       std::ranges::count(std::span(schedule.moves).subspan(*schedule.cycle_start),
                                          thread, &Move::thread) != 0;
    add({"thread", std::to_string(thread), execution.threads[thread],
         spins || (is_stuck && threads_[thread].next->initialises) ? "spins"
         : is_stuck                                                ? "stuck"
                                                                   : "free"});
  }
  const Event& last = execution.events.back();
  add({"ending", std::string(check::name_of(kind)), std::to_string(last.thread),
       last.text.substr(0, last.text.find(':')) + " "});
}

/// One instruction may take several ops, of which a JVM can be stopped before only one. That is the
/// last, except that a thread in `wait` also stops for its monitor.
void Plan::drop_repeats() {
  std::erase_if(steps_, [](const Step& step) {
    const Op& op = step.op;
    const bool is_idle = op.kind == OpKind::loop ||
                         (op.kind == OpKind::choose && !runs_out_of_time(op, step.choice));
    const bool awaits_notification = op.wait >= Wait::interruptibly && op.kind != OpKind::join;
    return !step.interrupts &&
           (step.point.stack.empty() || op.ghost != Ghost::no || op.kind == OpKind::fail ||
            is_idle || (awaits_notification && step.is_made));
  });
  std::array<const Step*, kMaxThreads> later{};
  std::vector<Step> kept;
  for (const Step& step : std::views::reverse(steps_)) {
    const Step* next = step.interrupts ? nullptr : std::exchange(later[step.thread], &step);
    if (next == nullptr || next->point != step.point || next->op.wait != Wait::usual)
      kept.push_back(step);
  }
  steps_.assign(kept.rbegin(), kept.rend());
}

void Plan::add_turns() {
  // A thread has a turn up to each step that follows another thread's, or that must wait for time.
  const auto add_turn = [&](ThreadIndex thread, std::size_t from, const Point* passed) {
    Record turn = {"turn", std::to_string(thread), passed == nullptr ? "may-block" : "runs"};
    for (const Step& step : std::span(steps_).subspan(from)) {
      if (step.thread != thread || step.interrupts) continue;
      if (passed != nullptr && step.point == *passed) {
        turn[2] = "may-block";
        continue;
      }
      turn.insert(turn.end(), {step.point.stack, std::to_string(step.point.visit)});
      break;
    }
    if (turn.size() == 3) turn[2] = "may-block";
    add(std::move(turn));
  };
  add_turn(0, 0, nullptr);
  for (std::size_t at = 0; at < steps_.size() && steps_[at].is_made; ++at) {
    const Step& step = steps_[at];
    if (step.interrupts) {
      add({"interrupt", std::to_string(*step.interrupts)});
      continue;
    }
    if (step.op.kind == OpKind::choose) {
      add({"turn", std::to_string(step.thread), "runs", step.point.stack,
           std::to_string(step.point.visit)});
      add({"delay", std::to_string(step.op.expected)});
    }
    const Step* next = at + 1 < steps_.size() ? &steps_[at + 1] : nullptr;
    if (next == nullptr || next->thread != step.thread || !next->is_made || next->interrupts)
      add_turn(step.thread, at + 1, &step.point);
  }
}

std::string Plan::text() const {
  std::string text;
  for (const Record& record : records_) {
    for (const std::string& field : record) text += field + '\0';
    text += '\0';
  }
  return text;
}

}  // namespace aqs::check::jvm
