#include "models/specs/specifications.hpp"

#include <cstdint>
#include <limits>

namespace aqs::check::specifications {
namespace {

constexpr unsigned kHalfBits = 16;
constexpr int kOneRead = 1 << kHalfBits;
constexpr int kMaxHalf = kOneRead - 1;

int write_count(int state) { return state & kMaxHalf; }
int read_count(int state) { return static_cast<int>(static_cast<unsigned>(state) >> kHalfBits); }

int state_of(Holds holds) {
  return static_cast<int>((static_cast<unsigned>(holds.shared) << kHalfBits) +
                          static_cast<unsigned>(holds.exclusive));
}

Effect to_unless_overflowing(std::int64_t state) {
  const bool fits =
      state >= std::numeric_limits<int>::min() && state <= std::numeric_limits<int>::max();
  return fits ? Effect::to(static_cast<int>(state)) : Effect::overflow();
}

/// While a thread has the lock to itself, the state counts its holds and no others. So a state
/// that differs is another thread's, and exclusion follows from this one rule.
Effect change_own_holds(int state, Holds holds, int change) {
  if (state != state_of(holds)) return Effect::wait();
  holds.exclusive += change;
  return Effect::to(state_of(holds));
}

Effect lock(int state, const Request& request) { return change_own_holds(state, request.holds, 1); }

Effect unlock(int state, const Request& request) {
  return change_own_holds(state, request.holds, -1);
}

Effect write_lock(int state, const Request& request) {
  if (request.holds.exclusive == kMaxHalf) return Effect::overflow();
  const bool upgrades = request.holds.exclusive == 0 && request.holds.shared != 0;
  return upgrades ? Effect::wait() : lock(state, request);
}

Effect read_lock(int state, const Request& request) {
  if (write_count(state) != request.holds.exclusive) return Effect::wait();
  if (read_count(state) == kMaxHalf) return Effect::overflow();
  return Effect::to(state_of({write_count(state), read_count(state) + 1}));
}

Effect read_unlock(int state, const Request& request) {
  const bool fits =
      write_count(state) == request.holds.exclusive && read_count(state) >= request.holds.shared;
  return fits ? Effect::to(state_of({write_count(state), read_count(state) - 1})) : Effect::wait();
}

Effect give_up_all(int state, const Request& request) {
  return state == state_of(request.holds) ? Effect::to(0) : Effect::wait();
}

Effect regain_all(int state, const Request& request) {
  return state == 0 ? Effect::to(state_of(request.holds)) : Effect::wait();
}

Effect acquire(int state, const Request& request) {
  return state >= request.amount ? Effect::to(state - request.amount) : Effect::wait();
}

Effect release(int state, const Request& request) {
  return to_unless_overflowing(std::int64_t{state} + request.amount);
}

Effect reduce(int state, const Request& request) {
  return to_unless_overflowing(std::int64_t{state} - request.amount);
}

Effect drain(int state, const Request& /*request*/) { return Effect::to(0, state); }

Effect await(int state, const Request& /*request*/) {
  return state <= 0 ? Effect::to(state) : Effect::wait();
}

Effect count_down(int state, const Request& /*request*/) {
  return Effect::to(state > 0 ? state - 1 : 0);
}

template <auto kFunction>
constexpr Specification query() {
  return {.step = [](int state, const Request&) { return Effect::to(state, kFunction(state)); },
          .has_result = true};
}

template <int kChange>
int by(const Request& /*request*/) {
  return kChange;
}
int plus_amount(const Request& request) { return request.amount; }
int minus_amount(const Request& request) { return -request.amount; }

bool not_held(const Request& request) { return request.holds.exclusive == 0; }
bool not_read_held(const Request& request) { return request.holds.shared == 0; }
bool negative(const Request& request) { return request.amount < 0; }

}  // namespace

constexpr Specification kLock{.step = lock, .change = by<1>, .gain = {1, 0}, .queues = true};
constexpr Specification kUnlock{
    .step = unlock, .is_misuse = not_held, .change = by<-1>, .gain = {-1, 0}};
constexpr Specification kIsLocked = query<[](int state) { return state != 0 ? 1 : 0; }>();
constexpr Specification kIsHeld{
    .answer = [](const Holds& own) { return own.exclusive > 0 ? 1 : 0; }};
constexpr Specification kHoldCount{.answer = [](const Holds& own) { return own.exclusive; }};

constexpr Specification kWriteLock{
    .step = write_lock, .change = by<1>, .gain = {1, 0}, .queues = true};
constexpr Specification kIsWriteLocked =
    query<[](int state) { return write_count(state) != 0 ? 1 : 0; }>();
constexpr Specification kReadLock{
    .step = read_lock, .change = by<kOneRead>, .gain = {0, 1}, .queues = true};
constexpr Specification kReadUnlock{
    .step = read_unlock, .is_misuse = not_read_held, .change = by<-kOneRead>, .gain = {0, -1}};
constexpr Specification kReadLockCount = query<read_count>();
constexpr Specification kReadHoldCount{.answer = [](const Holds& own) { return own.shared; }};

constexpr Specification kWait{
    .step = give_up_all, .second_step = regain_all, .is_misuse = not_held};
constexpr Specification kNotify{.is_misuse = not_held};
constexpr Specification kConditionQuery{.is_misuse = not_held, .counts_waiters = true};

constexpr Specification kAcquire{
    .step = acquire, .is_misuse = negative, .change = minus_amount, .queues = true};
constexpr Specification kRelease{.step = release, .is_misuse = negative, .change = plus_amount};
constexpr Specification kDrain{.step = drain, .has_result = true};
constexpr Specification kReduce{.step = reduce, .is_misuse = negative};

constexpr Specification kAwait{.step = await};
constexpr Specification kCountDown{.step = count_down, .change = by<-1>};

constexpr Specification kState = query<[](int state) { return state; }>();
constexpr Specification kQueueQuery{.counts_waiters = true};
constexpr Specification kUnspecified{};
constexpr Specification kMayThrow{.may_throw = true};

}  // namespace aqs::check::specifications
