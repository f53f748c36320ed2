#include "scenarios/clients/generated/levels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "reports/text/phrases.hpp"

namespace aqs::check {

std::span<const Level> levels() {
  using enum Breadth;
  static constexpr std::nullopt_t kNone = std::nullopt;
  // Threads; calls before, in and after the race; give-ups; holds.
  static constexpr std::array<Level, 17> kLevels = {{
      {"two-in-turn", {2, 2, 0, 0, 1}, all, all},
      {"two-race", {2, 1, 2, 1, 2}, variants, all, 3},
      {"queries-race", {2, 1, 2, 0, 1}, methods, distinct, 1, 1, true},
      {"four-in-turn", {3, 4, 0, 0, 1, 4}, methods, distinct, 2},
      {"three-in-turn", {3, 3, 0, 0, 1}, variants, distinct},
      {"ten-in-turn", {2, 10, 0, 0, 0, 5}, waits_and_wakes, methods},
      {"three-race", {3, 1, 3, 1, 1}, waits_and_wakes, distinct, 4},
      {"two-race-later", {3, 3, 2, 2, 1}, waits_and_wakes, distinct, 3},
      {"two-race-at-a-limit", {3, 4, 2, 0, 1}, waits_and_wakes, variants},
      {"two-threads-four-calls", {2, 1, 4, 1, 2}, kNone, distinct, 2},
      {"two-threads-twelve-calls", {2, 0, 12, 1, 1}, kNone, variants},
      {"two-race-two-sleep", {4, 3, 2, 1, 1}, kNone, distinct, 2},
      {"three-threads-five-calls", {3, 1, 5, 1, 1}, kNone, distinct, 2},
      {"four-race", {4, 1, 4, 1, 1}, kNone, distinct, 2},
      {"three-race-two-give-up", {3, 2, 3, 1, 3}, kNone, distinct, 3, 2},
      {"three-threads-eight-calls", {3, 0, 8, 1, 1}, kNone, distinct, 3, 2},
      {"four-threads-eight-calls", {4, 0, 8, 1, 2}, kNone, distinct, 6, 3},
  }};
  return kLevels;
}

const Level& scripted_level() {
  static constexpr Level kLevel{"further", {3, 1, 3, 1, 1, 10}, std::nullopt, Breadth::methods};
  return kLevel;
}

CallSet calls_of(const Repertoire& repertoire, Breadth breadth) {
  CallSet calls;
  for (const CallId id : repertoire.ids()) {
    const KnownCall& call = repertoire.calls[id];
    if (!call.breadth || *call.breadth > breadth || call.is_give || call.is_query) continue;
    calls.set(id);
    if (call.give) calls.set(*call.give);
  }
  return calls;
}

CallSet queries_of(const Repertoire& repertoire) {
  CallSet queries;
  for (const CallId id : repertoire.ids())
    queries[id] = repertoire.calls[id].is_query && repertoire.calls[id].breadth;
  return queries;
}

std::size_t setups_of(const Study& study, Breadth breadth) {
  const std::size_t all = study.setups.size();
  return std::min(all, breadth >= Breadth::distinct ? all : breadth == Breadth::variants ? 4 : 3);
}

ClientBounds bounds_of(const Repertoire& repertoire, const Setup& setup, Shape shape,
                       CallSet calls) {
  if (setup.opener) calls.set(*setup.opener);
  ClientBounds bounds{.shape = shape, .racing = calls, .opener = setup.opener};
  const CallSet telling = calls | calls_of(repertoire, Breadth::distinct);
  for (const CallId id : repertoire.ids()) {
    const KnownCall& call = repertoire.calls[id];
    // A query sets nothing up, and so comes first only to start the race.
    bounds.before[id] = calls[id] && !call.is_query;
    const bool can_tell =
        call.is_query ? !call.is_estimate && call.breadth.has_value() : telling[id];
    bounds.after[id] = can_tell && (!call.may_give_up || (calls[id] && !call.may_be_interrupted));
  }
  return bounds;
}

std::string text_of(const Shape& shape) {
  std::vector<std::string> phases;
  if (shape.before > 0) phases.push_back(counted(shape.before, "calls") + " in turn");
  if (shape.racing > 0)
    phases.push_back(fmt::format("{} {}that race", shape.racing, phases.empty() ? "calls " : ""));
  if (shape.after > 0) phases.push_back(fmt::format("{} more in turn", shape.after));
  return fmt::format("Up to {} threads make {}", shape.threads, list_of(phases));
}

std::string text_of(const Repertoire& repertoire, CallSet calls) {
  std::map<std::pair<std::size_t, bool>, std::vector<std::string>> arguments;
  for (const CallId id : repertoire.ids()) {
    const KnownCall& call = repertoire.calls[id];
    if (!calls[id]) continue;
    arguments[{call.method, call.may_be_interrupted}].push_back(
        text_of(call.arguments, repertoire.method_of(id).parameters));
  }
  std::vector<std::string> methods;
  methods.reserve(arguments.size());
  for (const auto& [key, lists] : arguments) {
    methods.push_back(fmt::format("{}{}({})", key.second ? "an interrupted " : "",
                                  repertoire.type.methods()[key.first].name, joined(lists, "|")));
  }
  return joined(methods, ", ");
}

}  // namespace aqs::check
