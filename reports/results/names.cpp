#include "reports/results/names.hpp"

namespace aqs::check {

std::string_view name_of(Kind kind) {
  switch (kind) {
    case Kind::lost_wakeup: return "lost-wakeup";
    case Kind::deadlock: return "deadlock";
    case Kind::livelock: return "livelock";
    case Kind::contract: return "contract";
    case Kind::invariant: return "invariant";
    case Kind::assertion: return "assertion";
    case Kind::exception: return "exception";
    case Kind::data_race: return "data-race";
    case Kind::memory: return "memory";
  }
  return {};
}

std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::verified: return "verified";
    case Verdict::passed: return "passed";
    case Verdict::violated: return "violated";
    case Verdict::inconclusive: return "inconclusive";
  }
  return {};
}

std::string_view name_of(Engine engine) { return engine == Engine::states ? "states" : "relacy"; }

std::string_view name_of(ThreadStatus status) {
  switch (status) {
    case ThreadStatus::not_started: return "not-started";
    case ThreadStatus::runnable: return "runnable";
    case ThreadStatus::parked: return "parked";
    case ThreadStatus::joining: return "joining";
    case ThreadStatus::finished: return "finished";
  }
  return {};
}

std::optional<Kind> parse_kind(std::string_view name) {
  for (const Kind kind : kAllKinds) {
    if (name_of(kind) == name) return kind;
  }
  return std::nullopt;
}

std::optional<Engine> parse_engine(std::string_view name) {
  for (const Engine engine : {Engine::states, Engine::relacy}) {
    if (name_of(engine) == name) return engine;
  }
  return std::nullopt;
}

std::string_view meaning_of(Kind kind) {
  switch (kind) {
    case Kind::lost_wakeup:
      return "All unfinished threads are blocked, though the first in a queue could now acquire.";
    case Kind::deadlock: return "All unfinished threads are blocked, and none could proceed.";
    case Kind::livelock:
      return "Threads run for ever under a fair schedule, and no operation completes.";
    case Kind::contract:
      return "A synchronizer broke its promise: exclusion, permit count, fairness, a result or "
             "an interrupt.";
    case Kind::invariant: return "The structure of a wait queue is broken.";
    case Kind::assertion: return "An assertion failed.";
    case Kind::exception: return "An exception left a thread.";
    case Kind::data_race: return "Two accesses to a plain variable are unordered, and one writes.";
    case Kind::memory: return "Null or freed memory was accessed, or memory leaked.";
  }
  return {};
}

std::string_view unit_of(Engine engine) {
  return engine == Engine::states ? "states" : "executions";
}

}  // namespace aqs::check
