#include "scenarios/clients/generated/repertoire.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "reports/text/phrases.hpp"

namespace aqs::check {

std::vector<CallId> Repertoire::ids() const {
  std::vector<CallId> all(calls.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::optional<CallId> Repertoire::add(const MethodCall& call) {
  const auto id = std::find(calls.begin(), calls.end(), call) - calls.begin();
  if (id == kAnyCall) return std::nullopt;
  if (id == std::ssize(calls)) calls.push_back({call});
  return static_cast<CallId>(id);
}

std::optional<Repertoire> Repertoire::disciplined() const {
  std::optional<Repertoire> strict;
  for (const CallId id : ids()) {
    const std::optional<CallId> give = calls[id].usual_give;
    if (!give || !calls[id].sleeps) continue;
    if (!strict) strict.emplace(*this);
    strict->calls[id].give = give;
    strict->calls[*give].is_give = true;
  }
  return strict;
}

bool Repertoire::succeeded(CallId call, CallOutcome outcome) const {
  return outcome.exception == nullptr && !calls[call].refusals.contains(outcome) &&
         !is_failure(method_of(call).kind, method_of(call).returns, outcome.value);
}

std::string Repertoire::text_of(CallId call) const {
  const UserMethod& method = method_of(call);
  return fmt::format("{}({})", method.name,
                     check::text_of(calls[call].arguments, method.parameters));
}

std::string Repertoire::text_of(CallId call, CallOutcome outcome) const {
  if (outcome.exception != nullptr) return "throws " + type.exception_name(outcome.exception);
  switch (method_of(call).returns) {
    case Returns::truth: return outcome.value != 0 ? "returns true" : "returns false";
    case Returns::number:
      if (method_of(call).may_return_null && outcome.value == kNullResult) return "returns null";
      return fmt::format("returns {}", outcome.value);
    case Returns::nothing: break;
  }
  return "returns";
}

std::string text_of(std::span<const Value> arguments, std::span<const UserParameter> parameters) {
  std::vector<std::string> words;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const bool is_truth = parameters[at].type == UserParameter::Type::truth;
    words.push_back(is_truth ? fmt::to_string(arguments[at] != 0) : fmt::to_string(arguments[at]));
  }
  return joined(words, ", ");
}

}  // namespace aqs::check
