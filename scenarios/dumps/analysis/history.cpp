#include "scenarios/dumps/analysis/history.hpp"

#include "scenarios/dumps/analysis/frames.hpp"

namespace aqs::check::dumps {
namespace {

bool differ(const std::string& first, const std::string& second) {
  return !first.empty() && !second.empty() && first != second;
}

}  // namespace

std::string thread_key(const DumpedThread& thread) {
  return (thread.id.empty() ? thread.os_id : thread.id) + ' ' + thread.name;
}

std::string wait_signature(const DumpedThread& thread, const Behaviour& behaviour, Form form) {
  if (!behaviour.wait) return {};
  std::string signature = std::to_string(static_cast<int>(behaviour.wait->target));
  for (const Frame* frame : users_frames(thread, 1))
    signature.append(frame->method).append(frame->place);
  if (form == Form::native && thread.blocker) signature += thread.blocker->id;
  return signature;
}

std::vector<Past> History::add(const Dump& dump, const WaitGraph& graph) {
  std::vector<Past> pasts(dump.threads.size());
  ++dumps_;
  for (ThreadAt at = 0; at < dump.threads.size(); ++at) {
    const DumpedThread& thread = dump.threads[at];
    const Behaviour& behaviour = graph.behaviour(at);
    Observation now{.os_id = thread.os_id,
                    .cpu_time = thread.cpu_time,
                    .wait = wait_signature(thread, behaviour, dump.form),
                    .at_work = behaviour.activity >= Activity::pausing,
                    .dump = dumps_};
    const Resource* awaited = graph.awaited_by(at);
    if (awaited != nullptr && awaited->owner)
      now.owner = dump.threads[*awaited->owner].name.substr(0, 1024);

    Observation& before = latest_[thread_key(thread)];
    Past& past = pasts[at];
    past.known = before.dump != 0 && before.dump != dumps_ && !differ(before.os_id, now.os_id);
    past.was_at_work = past.known && before.at_work;
    if (past.known && behaviour.wait && before.wait == now.wait) {
      // A thread that is blocked on a monitor wakes now and then to look at it.
      const bool wakes_anyway = is_monitor(behaviour.wait->target) || behaviour.wait->timed;
      past.came_back = !wakes_anyway && differ(before.cpu_time, now.cpu_time);
      if (!past.came_back) {
        past.same_wait_for = now.same_wait_for = before.same_wait_for + 1;
        past.earlier_owner = before.owner;
      }
    }
    before = std::move(now);
  }
  return pasts;
}

}  // namespace aqs::check::dumps
