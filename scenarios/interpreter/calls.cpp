#include "scenarios/interpreter/calls.hpp"

#include "aqs/errors.hpp"
#include "models/specs/linearization_monitor.hpp"

namespace aqs::check {
namespace {

int invoke_watched(const MethodInfo& method, const Invocation& invocation,
                   const LinearizationMonitor& watch) {
  try {
    return method.invoke(invocation);
  } catch (const Interrupted&) {
    watch.was_interrupted();
    throw;
  } catch (...) {
    watch.threw();
    throw;
  }
}

}  // namespace

CallResult make_call(const BoundInstruction& instruction, const Invocation& invocation,
                     Holds& holds) {
  using End = CallResult::End;
  const MethodInfo& method = *instruction.method;
  if (method.specification == nullptr) {
    const int value = method.invoke(invocation);
    return {value, is_failure(method.kind, method.returns, value) ? End::failed : End::completed};
  }

  const bool waits_its_turn = instruction.fair_queue && holds.exclusive == 0 && holds.shared == 0;
  const Word ahead = waits_its_turn ? instruction.fair_queue->last_waiter() : 0;

  const LinearizationMonitor watch(instruction.contract, {invocation.first, holds});
  const int value = invoke_watched(method, invocation, watch);
  if (is_failure(method.kind, method.returns, value)) {
    watch.failed();
    const bool deferred = instruction.contract.may_defer && !watch.was_refused();
    return {value, deferred ? End::deferred : End::failed};
  }
  watch.completed(value);
  if (ahead != 0 && instruction.fair_queue->still_waits(ahead)) {
    breach(invocation.call, "is fair, but it went ahead of a thread that was already queued");
  }
  holds += method.specification->gain;
  return {value, End::completed};
}

}  // namespace aqs::check
