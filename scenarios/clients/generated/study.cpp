#include "scenarios/clients/generated/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "reports/text/phrases.hpp"
#include "reports/text/suggest.hpp"
#include "scenarios/clients/generated/arguments.hpp"
#include "scenarios/clients/generated/contract_model.hpp"
#include "scenarios/clients/generated/pairing.hpp"
#include "scenarios/clients/generated/survey.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMostUsualSetups = 8;
constexpr std::size_t kMostCallsOfOneMethod = 9;
/// The rest of the CallIds are for calls that are interrupted.
constexpr std::size_t kMostUninterruptedCalls = 90;

void require_methods(const AuditedClass& type, const ClientChoices& choices) {
  const std::set<std::string> uncallable = type.uncallable_methods();
  std::vector<std::string_view> names(uncallable.begin(), uncallable.end());
  for (const UserMethod& method : type.methods()) names.emplace_back(method.name);
  std::vector<std::string> wanted = choices.methods;
  for (const auto& [take, give] : choices.pairs) wanted.insert(wanted.end(), {take, give});
  for (const std::string& name : choices.skipped) {
    if (!uncallable.contains(name)) wanted.push_back(name);
  }
  for (const std::string& name : wanted) {
    if (std::ranges::count(type.methods(), name, &UserMethod::name) != 0) continue;
    throw std::invalid_argument(
        uncallable.contains(name)
            ? fmt::format("the audit cannot make the arguments of {}", quote(name))
            : fmt::format("class '{}' has no public method {}{}", type.name(), quote(name),
                          did_you_mean(name, names)));
  }
}

}  // namespace

Study::Study(const AuditedClass& type, const AuditTerms& terms, const ClientChoices& choices,
             const ModelMaker& make_model, const std::optional<FixedClient>& fixed)
    : repertoire{type, terms.ignored_results},
      contract_(terms.contract.empty() ? nullptr : &find_contract(terms.contract)),
      tolerates_refusals_(fixed.has_value()),
      integers_(integers_to_try(type.constants())) {
  require_methods(type, choices);
  const std::vector<MethodCall> fixed_calls = fixed ? fixed->calls : std::vector<MethodCall>();
  for (const MethodCall& call : fixed_calls) repertoire.add(call);
  for (MethodCall call : fixed_calls) {
    call.may_be_interrupted = false;
    const std::optional<CallId> id = repertoire.add(call);
    if (!id) throw std::invalid_argument("the audited object has too many different calls");
    if (contract_ != nullptr) require_known(*contract_, repertoire, *id);
    if (std::ranges::count(calls_, *id) == 0) calls_.push_back(*id);
  }
  add_setups(choices, make_model, fixed);
  add_methods(choices);
  if (calls_.empty()) {
    throw std::invalid_argument(
        fmt::format("class '{}' has no public method that the audit can call", type.name()));
  }

  if (contract_ != nullptr) {
    impose_contract(*contract_, repertoire, *setups.front().own_code);
  } else {
    find_pairs(repertoire, calls_, setups, choices.pairs);
  }
  survey(repertoire, calls_, setups);
  if (contract_ == nullptr && !fixed) require_action();
  if (contract_ == nullptr) return;
  impose_contract(*contract_, repertoire, *setups.front().own_code);
  for (Setup& setup : setups) {
    const bool has_supply = !contract_->constructor.empty() && !setup.arguments.empty();
    setup.contract =
        contract_model(*contract_, terms.fair, repertoire, has_supply ? setup.arguments[0] : 0);
  }
}

/// Queries alone cannot fail, so to pass a class whose other methods are out of reach would
/// mislead.
void Study::require_action() const {
  const bool is_blind = !left_out.empty() || std::ranges::any_of(calls_, [&](CallId call) {
    return repertoire.method_of(call).drops_result;
  });
  if (!is_blind ||
      !std::ranges::all_of(calls_, [&](CallId call) { return repertoire.calls[call].is_query; }))
    return;
  throw std::invalid_argument(
      fmt::format("no method of '{}' that the audit can call ever changes it: audit a small class "
                  "of yours that calls the others",
                  repertoire.type.name()));
}

std::vector<std::vector<Value>> Study::usual_constructions() const {
  std::vector<Value> integers = integers_;
  integers.insert(integers.begin() + 2, 0);
  std::vector<std::vector<UserParameter>> constructors = repertoire.type.constructors();
  if (contract_ != nullptr)
    constructors = {std::vector<UserParameter>(contract_->constructor.empty() ? 0 : 1)};
  // A shorter constructor mostly leaves a default to a longer one, and so comes later.
  std::vector<std::vector<Value>> lists;
  for (std::size_t taken = 0; !constructors.empty(); ++taken) {
    for (std::size_t left = constructors.size(); left-- > 0;) {
      const std::vector<std::vector<Value>> own = argument_lists(constructors[left], integers);
      if (taken < own.size()) {
        lists.push_back(own[taken]);
      } else {
        constructors.erase(constructors.begin() + static_cast<std::ptrdiff_t>(left));
      }
    }
  }
  return lists;
}

void Study::add_setups(const ClientChoices& choices, const ModelMaker& make_model,
                       const std::optional<FixedClient>& fixed) {
  const AuditedClass& type = repertoire.type;
  const bool are_given = !choices.constructions.empty();
  std::vector<std::vector<Value>> lists = are_given ? choices.constructions : usual_constructions();
  if (fixed) lists.insert(lists.begin(), fixed->arguments);
  std::string why_none = fmt::format(
      "class '{}' has no public constructor that takes only numbers: audit a small class of yours "
      "that makes one",
      type.name());
  CustomObject trial(type, {});
  std::set<std::vector<std::byte>> objects;
  for (const std::vector<Value>& arguments : lists) {
    if (!are_given && setups.size() == kMostUsualSetups) break;
    if (!type.is_constructible(arguments.size())) {
      throw std::invalid_argument(fmt::format("class '{}' has no public constructor that takes {}",
                                              type.name(), counted(arguments.size(), "numbers")));
    }
    try {
      trial.set_arguments(arguments);
      trial.reset();
    } catch (const Refused& refusal) {
      if (are_given || (fixed && setups.empty())) throw;
      if (&arguments == &lists.front()) why_none = refusal.what();
      continue;
    }
    // A contract reads the argument, even if the class does not.
    if (!objects.emplace(trial.bytes().begin(), trial.bytes().end()).second && contract_ == nullptr)
      continue;
    const ThreadIndex threads =
        std::max(fixed ? fixed->threads : ThreadIndex{0}, kMaxClientThreads);
    auto program = std::make_unique<ClientProgram>(repertoire, arguments, threads + 1);
    std::unique_ptr<SerialModel> own_code = make_model(*program);
    setups.push_back({arguments, std::move(program), std::move(own_code)});
  }
  if (setups.empty()) throw Refused(why_none);
}

void Study::add_methods(const ClientChoices& choices) {
  const std::span<const UserMethod> methods = repertoire.type.methods();
  const auto those = [&](auto fits) {
    std::vector<std::size_t> indexes;
    for (std::size_t index = 0; index < methods.size(); ++index) {
      const std::string& name = methods[index].name;
      const bool is_named = std::ranges::count(choices.methods, name) != 0;
      if (std::ranges::count(choices.skipped, name) == 0 &&
          (choices.methods.empty() ? fits(methods[index]) : is_named)) {
        indexes.push_back(index);
      }
    }
    return indexes;
  };
  if (contract_ != nullptr) {
    for (const std::string& name : repertoire.type.uncallable_methods()) {
      left_out.emplace(name, "a contract calls only the hooks, so audit with no --contract too");
    }
    return add_calls(
        those([&](const UserMethod& method) { return is_in_contract(method, *contract_); }));
  }
  add_calls(those([](const UserMethod& method) { return method.is_own; }));
  drop_refused_methods();
  if (!choices.methods.empty()) return;
  for (const std::string& name : repertoire.type.uncallable_methods()) {
    if (std::ranges::count(choices.skipped, name) == 0)
      left_out.emplace(name, "the audit cannot make the arguments");
  }

  // A hook that none of the class's own methods uses is there for the inherited ones.
  const std::set<std::string_view> reached = functions_reached();
  add_calls(those([&](const UserMethod& method) {
    const std::optional<Hook> hook = method.is_own ? std::nullopt : hook_behind(*method.role);
    return hook && !reached.contains(name_of(*hook)) && !method.name.ends_with("_until");
  }));
}

/// Takes the methods in turn, so that each has its first arguments if there is no room for all.
void Study::add_calls(const std::vector<std::size_t>& methods) {
  const bool has_amounts = contract_ == nullptr || contract_->contract == Contract::semaphore;
  for (std::size_t taken = 0; taken < kMostCallsOfOneMethod; ++taken) {
    for (const std::size_t index : methods) {
      const UserMethod& method = repertoire.type.methods()[index];
      const auto lists =
          argument_lists(method.parameters, has_amounts ? integers_ : std::vector<Value>{1});
      if (taken >= lists.size()) continue;
      const std::optional<CallId> id = calls_.size() < kMostUninterruptedCalls
                                           ? repertoire.add({index, lists[taken]})
                                           : std::nullopt;
      if (id && std::ranges::count(calls_, *id) == 0) calls_.push_back(*id);
      if (!id && taken == 0) left_out.emplace(method.name, "the class has too many methods");
    }
  }
}

/// One that only describes the object may well print, or read a clock.
void Study::drop_refused_methods() {
  for (const CallId call : std::vector(calls_)) {
    const UserMethod& method = repertoire.method_of(call);
    try {
      for (const Setup& setup : setups) setup.own_code->begin(SerialModel::State::start, 0, call);
    } catch (const Refused& refusal) {
      if (!tolerates_refusals_ && method.kind != CallKind::query && !method.drops_result) {
        throw Refused(
            fmt::format("{}; --skip {} leaves that method out", refusal.what(), method.name));
      }
      left_out.emplace(method.name, refusal.what());
      std::erase_if(calls_, [&](CallId other) { return &repertoire.method_of(other) == &method; });
    }
  }
}

/// By up to two calls of one thread.
std::set<std::string_view> Study::functions_reached() {
  std::set<std::string_view> functions;
  const auto follow = [&](SerialModel& code, SerialModel::State state, CallId call) {
    const SerialModel::Step* step = code.plainly(state, 0, call);
    for (const BlockId block : step != nullptr ? step->blocks : std::vector<BlockId>()) {
      for (const CodeSite& site : repertoire.type.blocks()[block].lines)
        functions.insert(site.function);
    }
    return step != nullptr && !step->endings.empty() ? step : nullptr;
  };
  for (const Setup& setup : setups) {
    for (const CallId first : repertoire.type.is_synchronizer() ? calls_ : std::vector<CallId>()) {
      const SerialModel::Step* step = follow(*setup.own_code, SerialModel::State::start, first);
      for (const CallId second : calls_) {
        if (step != nullptr) follow(*setup.own_code, step->next, second);
      }
    }
  }
  return functions;
}

}  // namespace aqs::check
