#pragma once

// The queue algorithm is compiled once, into aqs-check, with `Bridge` as its derived class. A
// plug-in holds only the user's code, so it compiles quickly and nothing else is instrumented.

#include <chrono>

#include "checker/frontends/native/plugin/interface.hpp"
#include "models/layer/checked.hpp"

namespace aqs::check {

/// A synchronizer whose hooks are those of a table.
template <class State>
class Bridge : public Synchronizer<Bridge<State>, CheckingLayer, State> {
  using Base = Synchronizer<Bridge, CheckingLayer, State>;

 public:
  // These hide what would be inlined into a plug-in. Time is not modelled.

  bool release(State amount);
  bool release_shared(State amount);
  template <class Rep, class Period>
  bool try_acquire_for(State amount, std::chrono::duration<Rep, Period> /*time*/) {
    return acquire_in_time(amount);
  }
  template <class Clock, class Duration>
  bool try_acquire_until(State amount, std::chrono::time_point<Clock, Duration> /*time*/) {
    return acquire_in_time(amount);
  }
  template <class Rep, class Period>
  bool try_acquire_shared_for(State amount, std::chrono::duration<Rep, Period> /*time*/) {
    return acquire_shared_in_time(amount);
  }
  template <class Clock, class Duration>
  bool try_acquire_shared_until(State amount, std::chrono::time_point<Clock, Duration> /*time*/) {
    return acquire_shared_in_time(amount);
  }

 protected:
  Bridge(const HookTable& hooks, State state);
  ~Bridge();

 private:
  friend Base;
  friend struct BridgeAccess;

  bool acquire_in_time(State amount);
  bool acquire_shared_in_time(State amount);

  bool try_acquire(State amount);
  bool try_release(State amount);
  int try_acquire_shared(State amount);
  bool try_release_shared(State amount);
  bool is_held_exclusively();

  const HookTable* const hooks_;
};

}  // namespace aqs::check

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a keyword and a type.
/// Declares the instantiations after `extern`, and otherwise makes them.
#define AQS_BRIDGES(linkage)                                                     \
  AQS_BRIDGE(linkage, int)                                                       \
  AQS_BRIDGE(linkage, std::int64_t)                                              \
  linkage template class aqs::detail::ConditionQueue<aqs::check::CheckingLayer>; \
  linkage template class aqs::BasicCondition<aqs::check::CheckingLayer>;
#define AQS_BRIDGE(linkage, State)                                                               \
  linkage template class aqs::detail::SynchronizerBase<aqs::check::CheckingLayer, State>;        \
  linkage template class aqs::Synchronizer<aqs::check::Bridge<State>, aqs::check::CheckingLayer, \
                                           State>;                                               \
  linkage template class aqs::check::Bridge<State>;
// NOLINTEND(bugprone-macro-parentheses)

AQS_BRIDGES(extern)
