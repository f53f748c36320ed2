#include "scenarios/dumps/analysis/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/analysis/frames.hpp"
#include "scenarios/dumps/scan.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

/// A thread in a timed wait beside untimed waiters needs what they need, so it will not supply it.
std::vector<ThreadAt> at_least(Activity least, const Dump& dump, const WaitGraph& graph) {
  std::vector<ThreadAt> threads;
  for (ThreadAt at = 0; at < dump.threads.size(); ++at) {
    const Resource* awaited = graph.awaited_by(at);
    const bool fellow_waiter = awaited != nullptr && !awaited->waiters.empty();
    if (graph.behaviour(at).activity >= least && !fellow_waiter) threads.push_back(at);
  }
  // The first that fits is the one that a report names.
  std::ranges::sort(threads, {}, [&](ThreadAt at) {
    return std::pair(graph.behaviour(at).wait.has_value(), at);
  });
  return threads;
}

std::vector<ThreadAt> at_work_before(std::vector<ThreadAt> threads,
                                     const std::vector<Past>& pasts) {
  std::erase_if(threads, [&](ThreadAt thread) { return !pasts[thread].was_at_work; });
  return threads;
}

/// The user's innermost frames, or if there are none, the first that is not the wait itself.
std::vector<std::string> telling_frames(const DumpedThread& thread) {
  std::vector<const Frame*> frames = users_frames(thread, 3);
  const auto caller = std::ranges::find_if(thread.frames, [](const Frame& frame) {
    return !starts_with_any(frame.method, {"java.util.concurrent.locks.", "java.lang."}) &&
           !contains(frame.method, ".Unsafe.");
  });
  if (frames.empty() && caller != thread.frames.end()) frames.push_back(&*caller);
  std::vector<std::string> lines;
  lines.reserve(frames.size());
  for (const Frame* frame : frames) {
    lines.push_back(fmt::format("{}({})", shown(frame->method), shown(frame->place)));
  }
  return lines;
}

std::string noun_for(const Resource& resource) {
  const std::string_view type = resource.object ? std::string_view(resource.object->type) : "";
  switch (resource.target) {
    case Target::monitor:
      return type.empty() ? "monitor" : "monitor " + shown(after_last(type, "."));
    case Target::class_initialization: return "the initialisation of class";
    case Target::lock: return "ReentrantLock";
    case Target::rwlock: return "ReentrantReadWriteLock";
    case Target::semaphore: return "Semaphore";
    case Target::barrier: return "barrier";
    case Target::condition: return "Condition";
    case Target::queue_item: return "an item from a queue";
    case Target::notification: return "a notify() on an object";
    case Target::future: return "the result of a task";
    case Target::thread_end: return "the end of another thread";
    case Target::latch:
      if (type.empty() || contains(type, "CountDownLatch")) return "CountDownLatch";
      [[fallthrough]];
    case Target::other_lock: return type.empty() ? "lock" : shown(after_last(type, "."));
    case Target::unknown: return "a wake-up";
  }
  return {};
}

}  // namespace

std::string describe(const Resource& resource) {
  std::string noun = noun_for(resource);
  if (resource.target >= Target::queue_item) return noun;
  return resource.object ? fmt::format("{} <{}>", noun, shown(resource.object->id)) : "a " + noun;
}

SyncObject sync_object_for(const Resource& resource) {
  using Type = SyncObject::Type;
  SyncObject object{.type = has_owner(resource.target) ? Type::lock : Type::latch,
                    .stands_for = describe(resource)};
  switch (resource.target) {
    case Target::rwlock: object.type = Type::rwlock; break;
    case Target::semaphore: object.type = Type::semaphore; break;
    case Target::barrier: object.type = Type::barrier; break;
    case Target::condition:
    case Target::queue_item:
    case Target::notification: object.type = Type::condition; break;
    default: break;
  }
  object.fair = (resource.internals != nullptr && resource.internals->fair) ||
                (resource.object && resource.object->type.ends_with("$FairSync"));
  return object;
}

Analysis::Analysis(const Dump& dump, History& history)
    : dump(dump),
      graph(dump),
      pasts(history.add(dump, graph)),
      running(dump, at_least(Activity::running, dump, graph)),
      at_work(dump, at_least(Activity::pausing, dump, graph)),
      always_at_work(dump, at_work_before(at_least(Activity::pausing, dump, graph), pasts)),
      live(dump, at_least(Activity::listening, dump, graph)) {}

std::size_t Analysis::seen_in(std::span<const ThreadAt> threads) const {
  std::size_t most = 1;
  for (const ThreadAt thread : threads) most = std::max(most, pasts[thread].same_wait_for);
  return most;
}

bool Analysis::wants_shared(ThreadAt thread) const {
  const std::optional<Wait>& wait = graph.behaviour(thread).wait;
  return wait && wait->target == Target::rwlock && wait->shared;
}

std::string Analysis::who(ThreadAt thread) const {
  const DumpedThread& dumped = dump.threads[thread];
  const bool numbered = !dumped.id.empty() && leading_digits(dumped.id) == dumped.id;
  return shown_name(dumped.name) + (numbered ? " #" + shown(dumped.id) : "");
}

std::string Analysis::who_waits(const Resource& resource) const {
  const std::size_t others = resource.waiters.size() - 1;
  const std::size_t dumps = seen_in(resource.waiters);
  return fmt::format("{} {} for {}{}", who(resource.waiters[0]),
                     others == 0 ? "waits" : "and " + counted(others, "others") + " wait",
                     describe(resource),
                     dumps > 1 ? fmt::format(" in {} dumps in a row", dumps) : "");
}

std::string Analysis::awaited_by(ThreadAt thread) const {
  const Resource& resource = *graph.awaited_by(thread);
  if (resource.target != Target::rwlock) return describe(resource);
  return fmt::format("the {} lock of {}", wants_shared(thread) ? "read" : "write",
                     describe(resource));
}

std::string Analysis::activity_of(ThreadAt thread) const {
  const Behaviour& behaviour = graph.behaviour(thread);
  if (behaviour.wait) return behaviour.wait->timed ? "is in a timed wait" : "is waiting";
  switch (behaviour.activity) {
    case Activity::idle: return "is idle in its pool";
    case Activity::listening: return "is listening for input";
    case Activity::pausing: return "is sleeping";
    case Activity::running: return "is running";
    default: return "waits for no other thread";
  }
}

Party Analysis::party(ThreadAt thread, const std::string& doing) const {
  const DumpedThread& dumped = dump.threads[thread];
  return {thread, dumped.name, who(thread) + ' ' + doing, telling_frames(dumped)};
}

Party Analysis::waiting_party(ThreadAt thread, const std::string& before) const {
  return party(thread, fmt::format("{}{}waits for {}", before, before.empty() ? "" : " ",
                                   awaited_by(thread)));
}

std::vector<Party> Analysis::waiting_parties(std::span<const ThreadAt> threads) const {
  std::vector<Party> parties;
  for (const ThreadAt thread : threads) parties.push_back(waiting_party(thread));
  return parties;
}

ThreadPlan Analysis::plan(ThreadAt thread) const {
  const std::vector<std::string> frames = telling_frames(dump.threads[thread]);
  return {.name = dump.threads[thread].name, .frame = frames.empty() ? "" : frames[0]};
}

void Analysis::report(Finding finding) {
  std::vector<ThreadAt> threads;
  threads.reserve(finding.parties.size());
  for (const Party& party : finding.parties) threads.push_back(party.thread);
  for (const ThreadAt thread : graph.behind(threads))
    finding.blocked.push_back(dump.threads[thread].name);

  finding.seen_in = seen_in(threads);
  if (finding.seen_in > 1) {
    finding.remarks.push_back(
        fmt::format("The wait is the same in {} dumps in a row.", finding.seen_in));
  } else if (std::ranges::any_of(threads, [&](ThreadAt thread) { return pasts[thread].known; })) {
    finding.remarks.emplace_back("The wait began after the dump before this one.");
  }
  if (!finding.certain && dump.may_lack_threads()) {
    finding.remarks.emplace_back("A thread that is missing from the dump could explain the wait.");
  }
  if (!finding.certain && finding.seen_in == 1) {
    finding.to_settle += " A later dump, given beside this one, shows whether the wait lasts.";
  }
  findings.push_back(std::move(finding));
}

}  // namespace aqs::check::dumps
