#include "scenarios/dumps/analysis/wait_graph.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "scenarios/dumps/analysis/frames.hpp"

namespace aqs::check::dumps {
namespace {

/// An object's monitor and its synchronizer are two things. The type guards against two objects
/// with one identity hash.
std::string key_of(const Object& object, bool monitor) {
  return (monitor ? "m " : "s ") + object.type + '@' + object.id;
}

std::string key_of_wait(const DumpedThread& thread, Target target, ThreadAt at) {
  const std::string kind = std::to_string(static_cast<int>(target));
  if (thread.blocker) return kind + key_of(*thread.blocker, false);
  const auto frames = users_frames(thread, 1);
  // Threads blocked at one `synchronized` may well be in a cycle over several monitors.
  if (frames.empty() || target == Target::monitor) return kind + '#' + std::to_string(at);
  return (kind + ' ').append(frames[0]->method).append(frames[0]->place);
}

/// Finds threads by what other lines say of them.
class Directory {
 public:
  Directory(const Dump& dump, const WaitGraph& graph) {
    for (ThreadAt at = 0; at < dump.threads.size(); ++at) {
      const DumpedThread& thread = dump.threads[at];
      if (!thread.id.empty()) by_id_.try_emplace(thread.id, at);
      const auto [named, is_new] = by_name_.try_emplace(thread.name, at);
      if (!is_new) named->second.reset();
      add_holds(thread, graph.behaviour(at), at);
    }
  }

  [[nodiscard]] std::optional<ThreadAt> holder(const Resource& resource) const {
    if (!resource.object) return std::nullopt;
    const auto found = holders_.find(key_of(*resource.object, is_monitor(resource.target)));
    return found == holders_.end() ? std::nullopt : std::optional(found->second);
  }

  /// Nothing if no thread fits, or several do.
  [[nodiscard]] std::optional<ThreadAt> find(const Mention& mention) const {
    if (const auto found = by_id_.find(mention.id); found != by_id_.end()) return found->second;
    const auto named = by_name_.find(mention.name);
    return mention.id.empty() && named != by_name_.end() ? named->second : std::nullopt;
  }

 private:
  void add_holds(const DumpedThread& thread, const Behaviour& behaviour, ThreadAt at) {
    // The monitor that Object.wait has given up is still listed as locked. Where the dump does not
    // say which that is, it is most likely the innermost.
    const bool in_wait = behaviour.activity != Activity::running && !thread.frames.empty() &&
                         thread.frames[0].method.starts_with("java.lang.Object.wait");
    std::optional<Object> given_up = thread.blocker;
    if (!given_up && in_wait && !thread.holds.empty()) given_up = thread.holds[0].object;
    for (const Hold& hold : thread.holds) {
      if (hold.monitor && hold.object == given_up) continue;
      holders_[key_of(hold.object, hold.monitor)] = at;
    }
    for (const Frame& frame : thread.frames) {
      if (!frame.method.ends_with(kClassInitialization)) continue;
      const std::string type(frame.method.substr(0, frame.method.rfind('.')));
      holders_[key_of({type, std::string(kClassInitialization)}, true)] = at;
    }
  }

  std::unordered_map<std::string_view, ThreadAt> by_id_;
  std::unordered_map<std::string_view, std::optional<ThreadAt>> by_name_;
  std::unordered_map<std::string, ThreadAt> holders_;
};

std::optional<Mention> stated_owner(const Resource& resource, const Dump& dump) {
  if (resource.internals != nullptr && resource.internals->owner) {
    const std::string& id = *resource.internals->owner;
    return id == "none" ? std::nullopt : std::optional(Mention{"", id});
  }
  for (const auto* waiters : {&resource.waiters, &resource.timed_waiters}) {
    for (const ThreadAt waiter : *waiters) {
      if (const auto& owner = dump.threads[waiter].blocker_owner) return owner;
    }
  }
  return std::nullopt;
}

/// A writer that is a reader too is an upgrade, and no edge to another thread.
std::optional<ThreadAt> parked_reader(const Resource& lock, const Directory& directory,
                                      const WaitGraph& graph) {
  const auto writes = [&](ThreadAt waiter) { return !graph.behaviour(waiter).wait->shared; };
  if (lock.internals == nullptr || std::ranges::none_of(lock.waiters, writes)) return std::nullopt;
  std::optional<ThreadAt> found;
  for (const std::string& id : lock.internals->read_holders) {
    const std::optional<ThreadAt> reader = directory.find({"", id});
    if (!reader || graph.behaviour(*reader).activity != Activity::waiting) continue;
    if (graph.awaited_by(*reader) == &lock) return std::nullopt;
    if (!found) found = reader;
  }
  return found;
}

}  // namespace

WaitGraph::WaitGraph(const Dump& dump) {
  add_waits(dump);
  add_owners(dump);
}

void WaitGraph::add_waits(const Dump& dump) {
  std::unordered_map<std::string_view, const Internals*> internals;
  for (const Internals& inside : dump.internals) internals[inside.object.id] = &inside;
  std::unordered_map<std::string, std::size_t> positions;
  nodes_.reserve(dump.threads.size());
  for (const DumpedThread& thread : dump.threads) {
    const ThreadAt at = nodes_.size();
    Node& node = nodes_.emplace_back(Node{behaviour_of(thread, dump)});
    const std::optional<Wait>& wait = node.behaviour.wait;
    if (!wait) continue;
    const auto [position, is_new] =
        positions.try_emplace(key_of_wait(thread, wait->target, at), resources_.size());
    if (is_new) {
      const auto inside = thread.blocker ? internals.find(thread.blocker->id) : internals.end();
      resources_.push_back(
          {wait->target, thread.blocker, inside == internals.end() ? nullptr : inside->second});
    }
    node.awaited = position->second;
    Resource& resource = resources_[position->second];
    (wait->timed ? resource.timed_waiters : resource.waiters).push_back(at);
  }
}

void WaitGraph::add_owners(const Dump& dump) {
  const Directory directory(dump, *this);
  for (Resource& resource : resources_) {
    const std::optional<Mention> stated = stated_owner(resource, dump);
    // A user's synchronizer in shared mode passes for a latch, until it turns out to have an owner.
    if (resource.target == Target::latch && (stated || directory.holder(resource)))
      resource.target = Target::other_lock;
    if (!has_owner(resource.target)) continue;
    if (stated) resource.owner = directory.find(*stated);
    if (!resource.owner) resource.owner = directory.holder(resource);
    // A reentrant lock's owner cannot wait for it: the dump caught it just as it got the lock.
    if (resource.owner && resource.target != Target::other_lock &&
        awaited_by(*resource.owner) == &resource) {
      Node& owner = nodes_[*resource.owner];
      owner.behaviour = {.activity = Activity::running, .main = owner.behaviour.main};
      owner.awaited.reset();
      std::erase(resource.waiters, *resource.owner);
      std::erase(resource.timed_waiters, *resource.owner);
    }
    if (!resource.owner && resource.target == Target::rwlock)
      resource.read_holder = parked_reader(resource, directory, *this);
    if (const auto holder = resource.owner ? resource.owner : resource.read_holder) {
      auto& held_up = nodes_[*holder].held_up;
      held_up.insert(held_up.end(), resource.waiters.begin(), resource.waiters.end());
    } else {
      resource.absent_owner = stated;
    }
  }
}

const Resource* WaitGraph::awaited_by(ThreadAt thread) const {
  const auto& awaited = nodes_[thread].awaited;
  return awaited ? &resources_[*awaited] : nullptr;
}

std::optional<ThreadAt> WaitGraph::next(ThreadAt thread) const {
  const Resource* resource = awaited_by(thread);
  if (resource == nullptr) return std::nullopt;
  return resource->read_holder && !behaviour(thread).wait->shared ? resource->read_holder
                                                                  : resource->owner;
}

std::vector<std::vector<ThreadAt>> WaitGraph::cycles() const {
  std::vector<std::vector<ThreadAt>> cycles;
  std::vector<std::optional<ThreadAt>> reached_from(nodes_.size());
  for (ThreadAt start = 0; start < nodes_.size(); ++start) {
    std::optional<ThreadAt> at = start;
    for (; at && !reached_from[*at]; at = next(*at)) reached_from[*at] = start;
    if (!at || reached_from[*at] != start) continue;
    std::vector<ThreadAt> cycle{*at};
    while (next(cycle.back()) != at) cycle.push_back(*next(cycle.back()));
    std::ranges::rotate(cycle, std::ranges::min_element(cycle));
    cycles.push_back(std::move(cycle));
  }
  return cycles;
}

std::vector<ThreadAt> WaitGraph::behind(std::span<const ThreadAt> threads) const {
  std::unordered_set<ThreadAt> seen(threads.begin(), threads.end());
  std::vector<ThreadAt> found;
  const auto visit = [&](ThreadAt thread) {
    for (const ThreadAt waiter : held_up_by(thread)) {
      if (seen.insert(waiter).second) found.push_back(waiter);
    }
  };
  for (const ThreadAt thread : threads) visit(thread);
  for (std::size_t done = 0; done < found.size();) visit(found[done++]);
  return found;
}

}  // namespace aqs::check::dumps
