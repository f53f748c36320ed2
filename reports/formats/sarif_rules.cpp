#include "reports/formats/sarif_rules.hpp"

#include <fmt/format.h>

#include "reports/results/names.hpp"

namespace aqs::check {
namespace {

constexpr std::string_view kInconclusive = "inconclusive";
constexpr std::string_view kMissing = "expected-violation-missing";

std::string_view advice_on(Kind kind) {
  switch (kind) {
    case Kind::lost_wakeup:
      return "Find the last release. It must report that a waiter may proceed, and its store must "
             "be seen before it looks at the queue.";
    case Kind::deadlock:
      return "See what each thread waits for and holds at the end. Look for locks taken in "
             "different orders, and for a release or a signal that never comes.";
    case Kind::livelock:
      return "The last steps repeat. Make a thread that cannot proceed block, or give up what the "
             "others need.";
    case Kind::contract:
      return "The message names the call and the promise. Follow the changes of the state that "
             "led to that call's result.";
    case Kind::invariant:
      return "Find the last step that changed the links that the message names.";
    case Kind::assertion:
      return "Follow the writes to the variables of the assertion, and the switches of thread "
             "between them.";
    case Kind::exception:
      return "Find the call that throws. Catch the exception if it is meant, as after an "
             "interrupt.";
    case Kind::data_race:
      return "Hold one lock for both accesses, or order them with a release and an acquire.";
    case Kind::memory:
      return "Find where the memory was made and freed. An object must outlive every call on it.";
  }
  return {};
}

}  // namespace

std::vector<SarifRule> sarif_rules() {
  std::vector<SarifRule> rules;
  rules.reserve(kAllKinds.size() + 2);
  for (const Kind kind : kAllKinds) {
    rules.push_back(
        {name_of(kind), meaning_of(kind),
         fmt::format("{} aqs-check found a schedule of the threads that leads there, and confirmed "
                     "it by running it again.",
                     meaning_of(kind)),
         fmt::format("{} The code flow shows the schedule, and the command after 'Reproduce:' "
                     "shows it again on your machine.",
                     advice_on(kind))});
  }
  rules.push_back({kInconclusive, "The search was cut short, so nothing is proved.",
                   "A limit, a signal or an error ended the search before it had explored every "
                   "schedule. One of the others may hold a violation.",
                   "The message gives the reason. Raise --time-limit or --memory-limit, or give "
                   "the scenario fewer threads or calls."});
  rules.push_back({kMissing, "The scenario did not show the violation that it expects.",
                   "The scenario has an 'expect' line, but the search found no violation.",
                   "If the fault has been mended, remove the 'expect' line. Otherwise the scenario "
                   "no longer reaches the fault."});
  return rules;
}

std::string_view rule_of(const Result& result) {
  if (result.kind) return name_of(*result.kind);
  return result.verdict == Verdict::inconclusive ? kInconclusive : kMissing;
}

}  // namespace aqs::check
