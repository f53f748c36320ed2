#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "checker/frontends/jvm/machine/heap.hpp"
#include "checker/frontends/jvm/machine/observer.hpp"

namespace aqs::check::jvm {

/// What the threads of one Java program, or the objects of one scenario, have in common. Running a
/// thread only ever adds to it, so a search may take steps in any order, and impossible ones too.
struct Vm {
  Vm(const Jdk& jdk, const ClassSource& stand_ins, const UserClassPath& users, JavaQueue chosen)
      : classes(jdk, stand_ins, users, chosen), queue(chosen) {}

  ClassLoader classes;
  Heap heap{classes};
  JavaQueue queue;

  /// Those of a program that run from the start, `main` first. A scenario's threads have no
  /// objects.
  std::vector<InitialObject*> threads;
  ThreadIndex carriers = 0;     ///< Further threads, which run whichever Thread is started later.
  bool counts_threads = false;  ///< Whether the program may end while a daemon runs.
  /// Whether `start`, `join` and a thread's end use its monitor, which few programs can tell.
  bool locks_threads = false;
  /// Whether to take the loop in the JDK's `cleanQueue` to end.
  bool excuses_jdk = false;
  Observer* observer = nullptr;

  std::set<std::string> assumptions;
  std::set<BlockId> reached;
  std::set<std::string> texts;        ///< For ops, which only point to theirs.
  std::vector<const Field*> fields;   ///< Those that Unsafe has an offset for.
  std::vector<CodeSite> throw_sites;  ///< A Throwable has an index, from 1.
  std::optional<Field> waiters;       ///< Each object's list of those that `wait` on it.
  /// Under `JavaQueue::core`, the core's object behind each ConditionObject.
  std::map<const InitialObject*, std::shared_ptr<struct CoreCondition>> conditions;

  /// The call that a trace last showed each thread to begin.
  struct ShownCall {
    std::size_t depth = 0;
    const Method* method = nullptr;
  };
  std::array<ShownCall, kMaxThreads> shown_calls{};

  [[nodiscard]] bool runs_program() const { return !threads.empty(); }
  std::string_view keep(std::string text) { return *texts.insert(std::move(text)).first; }
};

}  // namespace aqs::check::jvm
