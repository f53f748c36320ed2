#include "scenarios/clients/generated/contract_model.hpp"

#include <fmt/format.h>

#include <map>
#include <stdexcept>
#include <tuple>

#include "scenarios/clients/contract_rules.hpp"
#include "scenarios/clients/generated/numbering.hpp"

namespace aqs::check {
namespace {

constexpr const char* kInterruption = "an interrupt";
/// Specifications count in an int, whatever the class's state is.
constexpr Value kLargestAmount = 1'000'000;

CustomMethod role_of(const Repertoire& repertoire, CallId call) {
  return repertoire.method_of(call).role.value_or(CustomMethod::state);
}

Mode mode_of(CustomMethod role) {
  return role < CustomMethod::acquire_shared ? Mode::exclusive : Mode::shared;
}
bool is_release(CustomMethod role) {
  return role == CustomMethod::release || role == CustomMethod::release_shared;
}
bool is_acquisition(CustomMethod role) {
  return role < CustomMethod::release_shared && !is_release(role);
}

/// The gist of an acquisition that succeeds, or of one that is refused.
CallOutcome gist_if(bool succeeds, const UserMethod& method) {
  if (method.returns == Returns::number) return {succeeds ? 0 : -1};
  return {succeeds && method.returns == Returns::truth ? 1 : 0};
}

class ContractModel final : public SerialModel {
 public:
  ContractModel(Contract contract, bool fair, const Repertoire& repertoire, Value supply)
      : contract_(contract), fair_(fair), repertoire_(repertoire) {
    objects_({.state = static_cast<int>(supply)});
  }

  std::span<const Step> begin(State state, ThreadIndex thread, CallId call) override {
    const auto [entry, is_new] = steps_.try_emplace({state, thread, call});
    if (is_new) entry->second = steps_of(state, thread, call);
    return entry->second;
  }

  /// No order holds a sleeper, so a call gives up as it begins.
  std::span<const Step> give_up(State /*state*/, ThreadIndex /*thread*/) override { return {}; }

  State renamed(State state, const Renaming& order) override {
    Sequential object = objects_[state];
    for (ThreadIndex thread = 0; thread < kMaxRefereedThreads; ++thread) {
      object.holds[thread] = objects_[state].holds[order[thread]];
    }
    return objects_(object);
  }

  CallOutcome gist_of(CallId call, CallOutcome outcome) override {
    const UserMethod& method = repertoire_.method_of(call);
    if (outcome.exception != nullptr) {
      const bool may_be =
          repertoire_.calls[call].may_be_interrupted && is_interruptible(method.kind);
      return may_be ? CallOutcome{.exception = kInterruption} : outcome;
    }
    if (!is_acquisition(role_of(repertoire_, call))) return {};
    return gist_if(!is_failure(method.kind, method.returns, outcome.value), method);
  }

  bool is_fair() override { return fair_; }

  bool waits_its_turn(State state, ThreadIndex thread, CallId /*call*/) override {
    return objects_[state].holds[thread] == Holds();
  }

  std::optional<Complaint> complain(State state, ThreadIndex thread, CallId call,
                                    CallOutcome outcome, bool overtook) override {
    if (outcome.exception != nullptr)
      return Complaint{.thread = thread, .failure = Failure::exception};
    const Mode mode = mode_of(role_of(repertoire_, call));
    const int found = objects_[state].state;
    if (overtook) return overtaking(mode);
    if (repertoire_.succeeded(call, outcome))
      return wrong_grant(contract_, mode, amount_of(call), found);
    return wrong_refusal(contract_, mode, amount_of(call), found);
  }

 private:
  struct Sequential {
    int state = 0;
    std::array<Holds, kMaxRefereedThreads> holds{};

    [[nodiscard]] std::size_t hash() const { return hash_of_bytes<Sequential>({this, 1}); }
    bool operator==(const Sequential&) const = default;
  };

  [[nodiscard]] int amount_of(CallId call) const {
    return static_cast<int>(repertoire_.calls[call].arguments[0]);
  }

  /// Whether the thread holds something that the class does not let it add this call's hold to.
  [[nodiscard]] bool is_barred(const Holds& holds, CallId call) const {
    for (const CallId owed : repertoire_.ids()) {
      if (!repertoire_.calls[call].barred_by[owed]) continue;
      if ((mode_of(role_of(repertoire_, owed)) == Mode::shared ? holds.shared : holds.exclusive) >
          0)
        return true;
    }
    return false;
  }

  std::vector<Step> steps_of(State state, ThreadIndex thread, CallId call) {
    const CustomMethod role = role_of(repertoire_, call);
    if (!is_acquisition(role) && !is_release(role)) return {{state, {{thread}}}};
    const UserMethod& method = repertoire_.method_of(call);
    Sequential object = objects_[state];
    Holds& holds = object.holds[thread];
    // A mutex's rule lets a lone reader become the writer, where the class does.
    const Specification& specification =
        is_release(role)
            ? release_in(contract_, mode_of(role))
            : acquisition_in(mode_of(role) == Mode::shared ? contract_ : Contract::mutex,
                             mode_of(role));
    const Effect effect = specification.step(object.state, {amount_of(call), holds});

    std::vector<Step> steps;
    if (effect.outcome == Effect::Outcome::completes && !is_barred(holds, call)) {
      object.state = effect.state;
      holds += specification.gain;
      steps.push_back(
          {objects_(object), {{thread, is_release(role) ? CallOutcome() : gist_if(true, method)}}});
    } else {
      if (method.kind != CallKind::attempt) steps.push_back({state});
      if (may_fail(method.kind)) {
        steps.push_back(
            {state, {{thread, gist_if(false, method)}}, method.kind == CallKind::timed});
      }
    }
    if (repertoire_.calls[call].may_be_interrupted && is_interruptible(method.kind)) {
      steps.push_back({state, {{thread, {.exception = kInterruption}}}, true});
    }
    return steps;
  }

  Contract contract_;
  bool fair_;
  const Repertoire& repertoire_;
  Numbering<Sequential, State> objects_;
  std::map<std::tuple<State, ThreadIndex, CallId>, std::vector<Step>> steps_;
};

std::optional<CallId> call_in_role(const Repertoire& repertoire, CustomMethod role) {
  for (const CallId call : repertoire.ids()) {
    if (role_of(repertoire, call) == role && !repertoire.calls[call].may_be_interrupted)
      return call;
  }
  return std::nullopt;
}

/// Whether a lone thread that has made `first` gets through `second` too.
bool grants_both(SerialModel& code, const Repertoire& repertoire, Mode first, Mode second) {
  SerialModel::State state = SerialModel::State::start;
  for (const Mode mode : {first, second}) {
    const std::optional<CallId> call = call_in_role(
        repertoire, mode == Mode::shared ? CustomMethod::acquire_shared : CustomMethod::acquire);
    const SerialModel::Step* step = call ? code.plainly(state, 0, *call) : nullptr;
    if (step == nullptr || step->endings.empty() || step->endings[0].outcome.exception != nullptr)
      return false;
    state = step->next;
  }
  return true;
}

}  // namespace

bool is_in_contract(const UserMethod& method, const ContractInfo& contract) {
  if (!method.role || method.role > CustomMethod::is_held_exclusively ||
      method.name.ends_with("_until"))
    return false;
  const bool is_shared =
      method.role != CustomMethod::is_held_exclusively && mode_of(*method.role) == Mode::shared;
  return is_shared ? contract.shared : contract.exclusive;
}

void require_known(const ContractInfo& contract, const Repertoire& repertoire, CallId call) {
  const UserMethod& method = repertoire.method_of(call);
  const auto refuse = [&](std::string_view why) {
    throw std::invalid_argument(fmt::format("a {} {}, so audit {} with no contract", contract.name,
                                            why, repertoire.text_of(call)));
  };
  if (!method.role) refuse("knows none of the class's own methods");
  if (!is_acquisition(*method.role) && !is_release(*method.role)) return;
  if (!(mode_of(*method.role) == Mode::shared ? contract.shared : contract.exclusive)) {
    refuse("does not have this mode");
  }
  const Value amount = repertoire.calls[call].arguments[0];
  if (contract.contract != Contract::semaphore && amount != 1) refuse("knows only amounts of 1");
  if (amount < 0 || amount > kLargestAmount) {
    refuse(fmt::format("knows only amounts from 0 to {}", kLargestAmount));
  }
}

void impose_contract(const ContractInfo& contract, Repertoire& repertoire, SerialModel& own_code) {
  for (const CallId id : repertoire.ids()) {
    const CustomMethod role = role_of(repertoire, id);
    const UserMethod& method = repertoire.method_of(id);
    KnownCall& call = repertoire.calls[id];
    call.is_query = call.is_estimate = !is_acquisition(role) && !is_release(role);
    // A contract holds a try to its result only when it is alone, so any call counts as a crowd.
    call.sleeps = !call.is_query;
    call.joins_queue = is_acquisition(role);
    call.throws = false;
    call.refusals.clear();
    if (may_fail(method.kind)) call.refusals.insert(gist_if(false, method));
    call.is_give = contract.exclusive && is_release(role);
    if (!contract.exclusive || !is_acquisition(role)) continue;
    for (const Mode held : {Mode::exclusive, Mode::shared}) {
      const auto give = call_in_role(
          repertoire, held == Mode::shared ? CustomMethod::release_shared : CustomMethod::release);
      if (held == mode_of(role)) call.give = give;
      if (give && contract.contract != Contract::reentrant_mutex &&
          !grants_both(own_code, repertoire, held, mode_of(role))) {
        call.barred_by.set(*give);
      }
    }
  }
}

std::unique_ptr<SerialModel> contract_model(const ContractInfo& contract, bool fair,
                                            const Repertoire& repertoire, Value supply) {
  if (supply < 0 || supply > kLargestAmount) {
    throw std::invalid_argument(
        fmt::format("a {} starts with 0 to {}, not {}", contract.name, kLargestAmount, supply));
  }
  return std::make_unique<ContractModel>(contract.contract, fair, repertoire, supply);
}

}  // namespace aqs::check
