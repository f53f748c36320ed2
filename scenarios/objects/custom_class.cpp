#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

std::span<const UserMethod> inherited_methods() {
  using enum CustomMethod;
  using enum Returns;
  using Kind = CallKind;
  static const std::vector<UserParameter> amount(1);
  static const std::vector<UserMethod> methods = {
      {"acquire", Kind::action, nothing, acquire, amount},
      {"acquire_interruptibly", Kind::interruptible, nothing, acquire_interruptibly, amount},
      {"try_acquire", Kind::attempt, truth, try_acquire, amount},
      {"try_acquire_for", Kind::timed, truth, try_acquire_for, amount},
      {"try_acquire_until", Kind::timed, truth, try_acquire_for, amount},
      {"release", Kind::release, truth, release, amount},
      {"acquire_shared", Kind::action, nothing, acquire_shared, amount},
      {"acquire_shared_interruptibly", Kind::interruptible, nothing, acquire_shared_interruptibly,
       amount},
      {"try_acquire_shared", Kind::attempt, number, try_acquire_shared, amount},
      {"try_acquire_shared_for", Kind::timed, truth, try_acquire_shared_for, amount},
      {"try_acquire_shared_until", Kind::timed, truth, try_acquire_shared_for, amount},
      {"release_shared", Kind::release, truth, release_shared, amount},
      {"is_held_exclusively", Kind::query, truth, is_held_exclusively},
      {"state", Kind::query, number, state},
      {"has_queued_threads", Kind::query, truth, has_queued_threads},
      {"has_queued_predecessors", Kind::query, truth, has_queued_predecessors},
      {"has_contended", Kind::query, truth, has_contended},
      {"queue_length", Kind::query, number, queue_length}};
  return methods;
}

std::span<const UserMethod> condition_methods() {
  using enum CustomMethod;
  using enum Returns;
  using Kind = CallKind;
  static const std::vector<UserMethod> methods = {
      {"wait", Kind::interruptible, nothing, wait},
      {"wait_uninterruptibly", Kind::action, nothing, wait_uninterruptibly},
      {"wait_for", Kind::timed, truth, wait_for},
      {"wait_until", Kind::timed, truth, wait_for},
      {"notify_one", Kind::action, nothing, notify_one},
      {"notify_all", Kind::action, nothing, notify_all},
      {"has_waiters", Kind::query, truth, has_waiters},
      {"wait_queue_length", Kind::query, number, wait_queue_length}};
  return methods;
}

}  // namespace aqs::check
