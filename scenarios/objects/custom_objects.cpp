// Objects of users' classes. Nothing is known of what their state means, so no contract applies.

#include <array>

#include "scenarios/objects/make_object.hpp"

namespace aqs::check {
namespace {

class CustomObject final : public Object {
 public:
  CustomObject(const ObjectDeclaration& declaration, const CustomClass& type, const Object* lock)
      : Object(type.size(), type.alignment()),
        type_(type),
        arguments_(declaration.arguments),
        lock_(lock) {}

  void destroy() override { type_.destroy(bytes().data()); }

  [[nodiscard]] int invoke(CustomMethod method, int argument) const {
    return type_.invoke(bytes().data(), method, argument);
  }

 private:
  void construct() override {
    type_.construct(bytes().data(), arguments_, lock_ != nullptr ? lock_->bytes().data() : nullptr);
  }

  const CustomClass& type_;
  std::vector<int> arguments_;
  const Object* lock_;
};

template <CustomMethod kMethod>
constexpr MethodInfo method(std::string_view name, CallKind kind,
                            Returns returns = Returns::nothing) {
  constexpr bool kTakesAmount = kMethod <= CustomMethod::release_shared;
  return {.name = name,
          .kind = kind,
          .returns = returns,
          .invoke =
              [](const Invocation& call) {
                return static_cast<CustomObject&>(call.object).invoke(kMethod, call.first);
              },
          .takes = kTakesAmount ? Takes::optional_count : Takes::nothing,
          .custom = kMethod};
}

using enum CustomMethod;
constexpr Returns kTruth = Returns::truth;
constexpr Returns kNumber = Returns::number;

constexpr std::array kSynchronizerMethods = {
    method<acquire>("acquire", CallKind::action),
    method<acquire_interruptibly>("acquire_interruptibly", CallKind::interruptible),
    method<try_acquire>("try_acquire", CallKind::attempt, kTruth),
    method<try_acquire_for>("try_acquire_for", CallKind::timed, kTruth),
    method<try_acquire_for>("try_acquire_until", CallKind::timed, kTruth),
    method<release>("release", CallKind::release, kTruth),
    method<acquire_shared>("acquire_shared", CallKind::action),
    method<acquire_shared_interruptibly>("acquire_shared_interruptibly", CallKind::interruptible),
    method<try_acquire_shared>("try_acquire_shared", CallKind::attempt, kNumber),
    method<try_acquire_shared_for>("try_acquire_shared_for", CallKind::timed, kTruth),
    method<try_acquire_shared_for>("try_acquire_shared_until", CallKind::timed, kTruth),
    method<release_shared>("release_shared", CallKind::release, kTruth),
    method<is_held_exclusively>("is_held_exclusively", CallKind::query, kTruth),
    method<state>("state", CallKind::query, kNumber),
    method<has_queued_threads>("has_queued_threads", CallKind::query, kTruth),
    method<has_queued_predecessors>("has_queued_predecessors", CallKind::query, kTruth),
    method<has_contended>("has_contended", CallKind::query, kTruth),
    method<queue_length>("queue_length", CallKind::query, kNumber)};

constexpr std::array kCustomConditionMethods = {
    method<CustomMethod::wait>("wait", CallKind::interruptible),
    method<wait_uninterruptibly>("wait_uninterruptibly", CallKind::action),
    method<wait_for>("wait_for", CallKind::timed, kTruth),
    method<wait_for>("wait_until", CallKind::timed, kTruth),
    method<notify_one>("notify_one", CallKind::action),
    method<notify_all>("notify_all", CallKind::action),
    method<has_waiters>("has_waiters", CallKind::query, kTruth),
    method<wait_queue_length>("wait_queue_length", CallKind::query, kNumber)};

}  // namespace

std::unique_ptr<Object> make_custom(const ObjectDeclaration& declaration, const CustomClass& type,
                                    const Object* lock) {
  return std::make_unique<CustomObject>(declaration, type, lock);
}

std::span<const MethodInfo> custom_methods(ObjectType type) {
  if (type == ObjectType::custom) return kSynchronizerMethods;
  return kCustomConditionMethods;
}

}  // namespace aqs::check
