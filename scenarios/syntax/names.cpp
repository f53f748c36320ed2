#include "scenarios/syntax/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/text/suggest.hpp"

namespace aqs::check {
namespace {

struct JavaName {
  std::string_view java;
  std::string_view ours;
};

/// Java's names that no rule of spelling turns into ours.
constexpr std::array<JavaName, 13> kJavaNames = {{{"await", "wait"},
                                                  {"await", "arrive_and_wait"},
                                                  {"wait", "arrive_and_wait"},
                                                  {"awaitNanos", "wait_for"},
                                                  {"awaitUntil", "wait_until"},
                                                  {"signal", "notify_one"},
                                                  {"notify", "notify_one"},
                                                  {"signalAll", "notify_all"},
                                                  {"signal_all", "notify_all"},
                                                  {"getCount", "count"},
                                                  {"getState", "state"},
                                                  {"readLock", "lock_shared"},
                                                  {"writeLock", "lock"}}};

template <class Range>
std::vector<std::string_view> names_in(const Range& range) {
  std::vector<std::string_view> names;
  names.reserve(range.size());
  for (const auto& item : range) names.emplace_back(item.name);
  return names;
}

}  // namespace

std::string advice_on_method(std::string_view typed, const std::vector<std::string_view>& names) {
  for (const auto& [java, ours] : kJavaNames) {
    if (java == typed && std::ranges::count(names, ours) != 0) typed = ours;
  }
  std::string advice = did_you_mean(typed, names);
  if (!advice.empty()) return advice;
  for (const std::string_view name : names) {
    advice += fmt::format("{}{}", advice.empty() ? "; it has " : ", ", name);
  }
  return advice;
}

std::string describe(const ObjectDeclaration& object) {
  return fmt::format("{} {}", object.kind->keyword, quote(object.name));
}

std::optional<std::size_t> find_object(const Scenario& scenario, std::string_view name) {
  const auto found = std::ranges::find(scenario.objects, name, &ObjectDeclaration::name);
  if (found == scenario.objects.end()) return std::nullopt;
  return found - scenario.objects.begin();
}

std::size_t resolve_object(const Cursor& cursor, const Scenario& scenario, const Token& name,
                           std::span<const std::string_view> other_names) {
  if (const auto index = find_object(scenario, name.text)) return *index;
  if (std::ranges::count(scenario.groups, name.text, &ThreadGroup::name) != 0) {
    cursor.fail(name, fmt::format("{0} is a thread: write 'interrupt {1}', 'join {1}' or "
                                  "'unpark {1}'",
                                  quote(name.text), name.text));
  }
  std::vector<std::string_view> names = names_in(scenario.objects);
  names.insert(names.end(), other_names.begin(), other_names.end());
  cursor.fail(name, quote(name.text) + " is not declared" + did_you_mean(name.text, names));
}

const MethodInfo& resolve_method(const Cursor& cursor, const ObjectDeclaration& object,
                                 const Token& name) {
  if (const MethodInfo* method = object.kind->find_method(name.text)) return *method;
  cursor.fail(name, fmt::format("{} has no method {}{}", describe(object), quote(name.text),
                                advice_on_method(name.text, names_in(object.kind->methods))));
}

ThreadRange read_threads(Cursor& cursor, Scenario& scenario) {
  const Token& name = cursor.expect_name("a thread's name");
  std::size_t first = 0;
  for (ThreadGroup& group : scenario.groups) {
    if (group.name != name.text) {
      first += group.count;
      continue;
    }
    group.named = true;
    if (!cursor.accept("[")) return {first, group.count};
    const Token& number = cursor.peek();
    const auto index = static_cast<std::size_t>(cursor.expect_integer("a thread's number"));
    if (index >= group.count) {
      cursor.fail(number, fmt::format("there is no such thread: the numbers of {} go from 0 to {}",
                                      quote(name.text), group.count - 1));
    }
    cursor.expect("]");
    return {first + index, 1};
  }
  cursor.fail(name, "there is no thread " + quote(name.text) +
                        did_you_mean(name.text, names_in(scenario.groups)));
}

}  // namespace aqs::check
