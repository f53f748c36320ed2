#pragma once

// The queue algorithm is compiled once, into aqs-check, with `Bridge` as its derived class. A
// plug-in holds only the user's code, so it compiles quickly and nothing else is instrumented.

#include "checker/frontends/native/plugin/interface.hpp"
#include "models/layer/checked.hpp"

namespace aqs::check {

/// A synchronizer whose hooks are those of a table.
class Bridge : public Synchronizer<Bridge, CheckingLayer> {
 protected:
  Bridge(const HookTable& hooks, int state);
  ~Bridge();

 private:
  friend Synchronizer;
  friend struct BridgeAccess;

  bool try_acquire(int amount);
  bool try_release(int amount);
  int try_acquire_shared(int amount);
  bool try_release_shared(int amount);
  bool is_held_exclusively();

  const HookTable* const hooks_;
};

}  // namespace aqs::check

extern template class aqs::detail::SynchronizerBase<aqs::check::CheckingLayer>;
extern template class aqs::Synchronizer<aqs::check::Bridge, aqs::check::CheckingLayer>;
