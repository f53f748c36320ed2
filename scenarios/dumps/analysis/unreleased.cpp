// Waits that any thread could end, when no thread seems about to. Healthy programs are full of
// such waits, so most of this is about which to leave out.

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/analysis/analysis.hpp"
#include "scenarios/dumps/analysis/frames.hpp"
#include "scenarios/dumps/scan.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

struct Wording {
  Hang kind;
  std::string_view summary;
  std::string_view to_settle;
};

Wording wording_for(Target target) {
  switch (target) {
    case Target::latch:
      return {Hang::unreleased_latch, "No live thread seems able to count a latch down.",
              "Find the latch's count, and look for a path that skips counting it down."};
    case Target::semaphore:
      return {Hang::unreleased_semaphore,
              "No live thread seems able to release a semaphore's permits.",
              "Look for a path that takes a permit and does not return it."};
    case Target::condition:
      return {Hang::unsignalled_condition, "No live thread seems able to signal a condition.",
              "Test what the waiter waits for: if it is true already, a signal was missed, or went "
              "to one waiter of several."};
    case Target::barrier:
      return {Hang::incomplete_barrier, "No live thread seems able to complete a barrier.",
              "Compare the barrier's parties with the threads that have arrived."};
    default:
      return {Hang::endless_wait, "No live thread seems able to end a wait.",
              "Find the thread that should end the wait, and see whether it is among the blocked."};
  }
}

/// Whether the method that waits is named like one that waits for work, or for the program's end.
bool waits_by_design(const DumpedThread& thread) {
  return std::ranges::any_of(users_frames(thread, 2), [](const Frame* frame) {
    std::string name(method_name(*frame));
    for (char& letter : name)
      letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    const bool awaits_end = contains_any(name, {"wait", "block", "join"}) &&
                            contains_any(name, {"shutdown", "terminat", "exit", "stop", "close"});
    return awaits_end || name == "main" || starts_with_any(name, {"take", "poll", "dequeue"}) ||
           contains(frame->method, "WaitStrategy.");
  });
}

bool runs_a_task(const DumpedThread& thread) {
  return std::ranges::any_of(thread.frames, [](const Frame& frame) {
    return contains_any(frame.method, {".runWorker", ".runJob", "VirtualThread.run"});
  });
}

class Unreleased {
 public:
  explicit Unreleased(Analysis& analysis)
      : analysis_(analysis), other_findings_(!analysis.findings.empty()) {
    for (ThreadAt at = 0; at < analysis.dump.threads.size(); ++at) {
      const Behaviour& behaviour = analysis.graph.behaviour(at);
      main_stands_by_ |= behaviour.main && behaviour.activity != Activity::waiting;
    }
  }

  void examine(const Resource& resource) {
    const auto holder = std::ranges::find_if(resource.waiters, [&](ThreadAt waiter) {
      return !analysis_.graph.held_up_by(waiter).empty();
    });
    const bool holds_up_others = holder != resource.waiters.end();
    const auto is_suspect = [&](ThreadAt waiter) { return !is_ordinary(waiter, resource.target); };
    if (!holds_up_others && std::ranges::none_of(resource.waiters, is_suspect)) return;

    const std::string reason = reason_to_hope(resource, holds_up_others);
    if (reason.empty()) {
      report(resource, holds_up_others ? *holder : resource.waiters[0]);
    } else {
      analysis_.notes.push_back(fmt::format("{}: {}.", analysis_.who_waits(resource), reason));
    }
  }

 private:
  /// Whether this is how threads wait when there is nothing to do.
  [[nodiscard]] bool is_ordinary(ThreadAt waiter, Target target) const {
    const DumpedThread& thread = analysis_.dump.threads[waiter];
    // ThreadInfo's eight frames can end before the user's, and our own dumps need have none.
    const bool may_be_users =
        analysis_.dump.form == Form::native || (thread.frames_cut && target < Target::condition);
    if (users_frames(thread, 1).empty() && !may_be_users) return true;
    if (target == Target::thread_end || target == Target::unknown) return true;
    const bool quiet = analysis_.live.size() == 0;
    if (target > Target::condition) {
      // Consumers sleep like this all day, so it counts only if nothing at all can run.
      const bool is_service = thread.daemon && target != Target::future;
      return !quiet || main_stands_by_ || other_findings_ || is_service ||
             analysis_.dump.extent != Extent::whole;
    }
    if (quiet) return false;
    const bool is_service = thread.daemon && target != Target::latch && !runs_a_task(thread);
    return is_service || waits_by_design(thread);
  }

  [[nodiscard]] std::string reason_to_hope(const Resource& resource, bool holds_up_others) const {
    if (const auto releaser = analysis_.live.near(resource.waiters, Nearness::project)) {
      return fmt::format("{} {} and may end the wait", analysis_.who(*releaser),
                         analysis_.activity_of(*releaser));
    }
    if (std::ranges::all_of(resource.waiters,
                            [&](ThreadAt waiter) { return analysis_.pasts[waiter].came_back; })) {
      return "it was released since the dump before";
    }
    const bool only_main =
        resource.waiters.size() == 1 && analysis_.graph.behaviour(resource.waiters[0]).main;
    if (only_main && other_findings_ && !holds_up_others)
      return "most likely for the threads that hang";
    return {};
  }

  void report(const Resource& resource, ThreadAt lead) {
    const Wording wording = wording_for(resource.target);
    Finding finding{.kind = wording.kind,
                    .summary = std::string(wording.summary),
                    .to_settle = std::string(wording.to_settle)};
    Reproducer& reproducer = finding.reproducer;
    ThreadPlan waiter = analysis_.plan(lead);
    waiter.waits = reproducer.add(sync_object_for(resource));
    reproducer.threads = {waiter};

    if (const auto& held_up = analysis_.graph.held_up_by(lead); held_up.empty()) {
      finding.parties.push_back(analysis_.waiting_party(lead));
    } else {
      const Resource& held = *analysis_.graph.awaited_by(held_up[0]);
      finding.parties.push_back(
          analysis_.waiting_party(lead, fmt::format("holds {} and", describe(held))));
      finding.remarks.push_back(
          fmt::format("{} needs that lock, and may be the thread that should end the wait.",
                      analysis_.who(held_up[0])));
      ThreadPlan releaser = analysis_.plan(held_up[0]);
      releaser.waits = reproducer.add(sync_object_for(held),
                                      analysis_.wants_shared(held_up[0]) && !held.read_holder);
      releaser.would_release = waiter.waits;
      reproducer.threads[0].holds = Use{releaser.waits->object, held.read_holder.has_value()};
      reproducer.threads.push_back(releaser);
    }
    for (const ThreadAt other : resource.waiters) {
      if (other != lead) finding.parties.push_back(analysis_.waiting_party(other));
    }
    add_context(resource, finding.remarks);
    analysis_.report(std::move(finding));
  }

  void add_context(const Resource& resource, std::vector<std::string>& remarks) const {
    if (resource.internals != nullptr && resource.internals->count) {
      remarks.push_back(fmt::format("Its count is {}.", *resource.internals->count));
    }
    const std::size_t live = analysis_.live.size();
    if (live > 0) {
      remarks.push_back(
          fmt::format("None of the {} at work runs related code.", counted(live, "threads")));
    } else if (main_stands_by_) {
      remarks.emplace_back("Only the main thread could still act, and it is not at work.");
    } else {
      remarks.emplace_back("No other thread of the program is at work.");
    }
    if (other_findings_)
      remarks.emplace_back("The thread that should end the wait may be stuck in another finding.");
  }

  Analysis& analysis_;
  bool other_findings_;
  bool main_stands_by_ = false;
};

}  // namespace

void find_unreleased(Analysis& analysis) {
  Unreleased unreleased(analysis);
  for (const Resource& resource : analysis.graph.resources()) {
    if (!has_owner(resource.target) && !resource.waiters.empty()) unreleased.examine(resource);
  }
}

}  // namespace aqs::check::dumps
