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

std::string_view name_of(Action action) {
  switch (action) {
    case Action::read: return "read";
    case Action::write: return "write";
    case Action::swap: return "swap";
    case Action::failed_swap: return "failed-swap";
    case Action::construct: return "construct";
    case Action::destroy: return "destroy";
    case Action::unpark: return "unpark";
    case Action::interrupt: return "interrupt";
    case Action::spawn: return "spawn";
    case Action::wait_to_join: return "wait-to-join";
    case Action::join: return "join";
    case Action::park: return "park";
    case Action::wake: return "wake";
    case Action::time_out: return "time-out";
    case Action::take_interrupt: return "take-interrupt";
    case Action::fence: return "fence";
    case Action::spurious_swap_failure: return "spurious-swap-failure";
    case Action::end_staging: return "end-staging";
    case Action::loop: return "loop";
    case Action::hook_return: return "hook-return";
    case Action::throw_exception: return "throw";
    case Action::fail: return "fail";
  }
  return {};
}

std::string_view name_of(CoverageGap::Extent extent) {
  constexpr std::array<std::string_view, 3> kNames = {"line", "branch", "contention"};
  return kNames.at(static_cast<std::size_t>(extent));
}

std::string_view name_of(Hook hook) {
  switch (hook) {
    case Hook::try_acquire: return "try_acquire";
    case Hook::try_release: return "try_release";
    case Hook::try_acquire_shared: return "try_acquire_shared";
    case Hook::try_release_shared: return "try_release_shared";
    case Hook::is_held_exclusively: return "is_held_exclusively";
  }
  return {};
}

std::string_view name_of(std::memory_order order) {
  switch (order) {
    case std::memory_order::relaxed: return "relaxed";
    case std::memory_order::release: return "release";
    case std::memory_order::acq_rel: return "acq_rel";
    case std::memory_order::seq_cst: return "seq_cst";
    default: return "acquire";
  }
}

std::string_view name_of(FieldRole role) {
  switch (role) {
    case FieldRole::state: return "state";
    case FieldRole::owner: return "owner";
    case FieldRole::head: return "head";
    case FieldRole::tail: return "tail";
    case FieldRole::status: return "status";
    case FieldRole::mode: return "mode";
    case FieldRole::thread: return "thread";
    case FieldRole::prev: return "prev";
    case FieldRole::next: return "next";
    case FieldRole::monitor: return "monitor";
    case FieldRole::notification: return "notification";
    default: return {};
  }
}

std::string ending_of(const Call& call) {
  if (call.threw) return "throws: " + *call.result;
  return call.result->empty() ? "returns" : "returns " + *call.result;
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
