// The part of the Interpreter that keeps time.
//
// A clock has no value. An instant is kept as its distance from the thread's present, which moves
// only in leaps: past the nearest deadline, or far enough for any interval to have run out. So a
// thread has few states, however often it looks at the clock.

#include <algorithm>
#include <limits>

#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::int64_t kNanosPerMilli = 1'000'000;
constexpr std::int64_t kSleepsThatAddUp = 4;

std::int64_t unit_of(Datum instant) {
  return instant.tag == Datum::Tag::millis ? kNanosPerMilli : 1;
}

}  // namespace

bool Interpreter::may_pass(Datum instant) {
  return instant.bits > kLongAgo / 2 && instant.bits < (kForever - 1) / unit_of(instant);
}

template <class Visit>
void Interpreter::for_each_instant(Visit visit) {
  const auto visit_if_live = [&](std::size_t /*position*/, Datum& datum) {
    if (datum.is_instant() && may_pass(datum)) visit(datum);
  };
  for (const Frame& each : thread.frames) thread.for_each_live_slot(each, visit_if_live);
  for (Object& object : thread.objects) {
    for (Datum& datum : object.fields) visit_if_live(0, datum);
  }
}

Datum Interpreter::read_clock(Datum::Tag clock) {
  // The JDK's initialisers only seed their hashes with it.
  if (solo != nullptr && solo->kind == Solo::Kind::jdks_initialiser) return Datum::of(1);
  const bool is_for_user = site().function == users_site().function;
  if (is_for_user)
    vm.assumptions.insert(
        "time moves in leaps, to a deadline or far beyond, so no measured interval is exact");
  while (solo == nullptr || in_prelude()) {
    std::optional<std::int64_t> leap;
    for_each_instant([&](Datum instant) {
      const std::int64_t far = std::numeric_limits<std::int64_t>::max();
      leap = std::min(leap.value_or(far), instant.bits > 0 ? instant.bits * unit_of(instant) : far);
    });
    const std::size_t mark = answered_;
    if (!leap || !choose(Chance::time_runs_out, *leap)) break;
    // Code that is left with no time at all may well call `wait(0)`, which never ends.
    const bool is_on_the_dot = is_for_user && *leap < kForever && choose();
    commit(mark);
    if (is_on_the_dot) {
      for_each_instant([&](Datum& instant) {
        const std::int64_t passed = *leap / unit_of(instant);
        if (instant.bits <= passed)
          instant.bits = instant.bits == passed ? 0 : std::min(instant.bits, -passed);
      });
      break;
    }
    pass_time(*leap);
  }
  return {clock, 0};
}

/// A later deadline stays where it is, so a loop of short waits need not count them.
void Interpreter::pass_time(std::int64_t nanos) {
  for_each_instant([&](Datum& instant) {
    const std::int64_t passed = nanos / unit_of(instant);
    if (nanos >= kForever || (instant.bits > 0 && instant.bits <= passed)) {
      instant.bits = kLongAgo;
    } else if (instant.bits <= 0) {
      instant.bits =
          std::min(instant.bits, std::max(instant.bits - passed, -kSleepsThatAddUp * passed));
    }
  });
}

}  // namespace aqs::check::jvm
