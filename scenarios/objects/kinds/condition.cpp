#include "scenarios/objects/exclusive_lock.hpp"

namespace aqs::check::kinds::condition {
namespace {

using T = Condition;

class ConditionObject final : public Object {
 public:
  explicit ConditionObject(const Object& lock)
      : Object(sizeof(T), alignof(T)), lock_(dynamic_cast<const ConditionSource&>(lock)) {}

  void destroy() override { std::destroy_at(&as<T>()); }

 private:
  void construct() override { lock_.construct_condition(reinterpret_cast<T*>(bytes().data())); }

  const ConditionSource& lock_;
};

constexpr std::array kParameters = {
    ObjectParameter{ObjectParameter::Type::lock, "the condition's lock"}};
constexpr auto kMethods = std::array{
    method<T>("wait", CallKind::interruptible, kWait, [](T& c) { c.wait(); }),
    method<T>("wait_uninterruptibly", CallKind::action, kWait,
              [](T& c) { c.wait_uninterruptibly(); }),
    method<T>("wait_for", CallKind::timed, kWait, [](T& c) { return c.wait_for(kWhile); }),
    method<T>("wait_until", CallKind::timed, kWait, [](T& c) { return c.wait_until(kMoment); }),
    method<T>("notify_one", CallKind::action, kNotify, [](T& c) { c.notify_one(); }),
    method<T>("notify_all", CallKind::action, kNotify, [](T& c) { c.notify_all(); }),
    method<T>("has_waiters", CallKind::query, kConditionQuery,
              [](T& c) { return c.has_waiters(); }),
    method<T>("wait_queue_length", CallKind::query, kConditionQuery,
              [](T& c) { return c.wait_queue_length(); }),
    method<T>("waiting_threads", CallKind::query, kConditionQuery,
              [](T& c) { return c.waiting_threads().size(); })};

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  return std::make_unique<ConditionObject>(*setup.lock);
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{
      .keyword = "condition", .parameters = kParameters, .methods = kMethods, .make = make};
  return kKind;
}

}  // namespace aqs::check::kinds::condition
