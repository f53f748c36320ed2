// Objects of users' classes. Nothing is known of what their state means, so no contract applies.

#include <array>
#include <stdexcept>
#include <string>

#include "reports/text/phrases.hpp"
#include "scenarios/objects/kind.hpp"

namespace aqs::check::kinds::custom {
namespace {

class CustomObject final : public Object {
 public:
  CustomObject(const ObjectSetup& setup, const CustomClass& type)
      : Object(type.size(), type.alignment()),
        type_(type),
        class_name_(setup.class_name),
        arguments_(setup.arguments.begin(), setup.arguments.end()),
        lock_(setup.lock) {}

  [[nodiscard]] bool supports(const MethodInfo& method) const override {
    return type_.supports(*method.custom);
  }
  [[nodiscard]] const CustomClass& condition_class() const {
    if (const CustomClass* type = type_.condition()) return *type;
    throw std::runtime_error(
        "a condition needs the hooks try_acquire, try_release and is_held_exclusively, and class " +
        quote(class_name_) + " lacks one");
  }

  void destroy() override { type_.destroy(bytes().data()); }

  [[nodiscard]] int invoke(CustomMethod method, int argument) const {
    return type_.invoke(bytes().data(), method, argument);
  }

 private:
  void construct() override {
    type_.construct(bytes().data(), arguments_, lock_ != nullptr ? lock_->bytes().data() : nullptr);
  }

  const CustomClass& type_;
  std::string class_name_;
  std::vector<int> arguments_;
  const Object* lock_;
};

template <CustomMethod kMethod>
constexpr MethodInfo custom_method(std::string_view name, CallKind kind,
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

constexpr std::array kMethods = {
    custom_method<acquire>("acquire", CallKind::action),
    custom_method<acquire_interruptibly>("acquire_interruptibly", CallKind::interruptible),
    custom_method<try_acquire>("try_acquire", CallKind::attempt, kTruth),
    custom_method<try_acquire_for>("try_acquire_for", CallKind::timed, kTruth),
    custom_method<try_acquire_for>("try_acquire_until", CallKind::timed, kTruth),
    custom_method<release>("release", CallKind::release, kTruth),
    custom_method<acquire_shared>("acquire_shared", CallKind::action),
    custom_method<acquire_shared_interruptibly>("acquire_shared_interruptibly",
                                                CallKind::interruptible),
    custom_method<try_acquire_shared>("try_acquire_shared", CallKind::attempt, kNumber),
    custom_method<try_acquire_shared_for>("try_acquire_shared_for", CallKind::timed, kTruth),
    custom_method<try_acquire_shared_for>("try_acquire_shared_until", CallKind::timed, kTruth),
    custom_method<release_shared>("release_shared", CallKind::release, kTruth),
    custom_method<is_held_exclusively>("is_held_exclusively", CallKind::query, kTruth),
    custom_method<state>("state", CallKind::query, kNumber),
    custom_method<has_queued_threads>("has_queued_threads", CallKind::query, kTruth),
    custom_method<has_queued_predecessors>("has_queued_predecessors", CallKind::query, kTruth),
    custom_method<has_contended>("has_contended", CallKind::query, kTruth),
    custom_method<queue_length>("queue_length", CallKind::query, kNumber)};

constexpr std::array kConditionMethods = {
    custom_method<CustomMethod::wait>("wait", CallKind::interruptible),
    custom_method<wait_uninterruptibly>("wait_uninterruptibly", CallKind::action),
    custom_method<wait_for>("wait_for", CallKind::timed, kTruth),
    custom_method<wait_for>("wait_until", CallKind::timed, kTruth),
    custom_method<notify_one>("notify_one", CallKind::action),
    custom_method<notify_all>("notify_all", CallKind::action),
    custom_method<has_waiters>("has_waiters", CallKind::query, kTruth),
    custom_method<wait_queue_length>("wait_queue_length", CallKind::query, kNumber)};

std::unique_ptr<Object> make_condition(const ObjectSetup& setup) {
  const auto& lock = static_cast<const CustomObject&>(*setup.lock);
  return std::make_unique<CustomObject>(setup, lock.condition_class());
}

const ObjectKind& condition_kind() {
  static constexpr std::array kLock = {ObjectParameter{ObjectParameter::Type::lock}};
  static constexpr ObjectKind kKind{.keyword = "condition",
                                    .parameters = kLock,
                                    .methods = kConditionMethods,
                                    .make = make_condition};
  return kKind;
}

constexpr std::array kParameters = {ObjectParameter{ObjectParameter::Type::user_class}};

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  if (setup.classes == nullptr) {
    throw std::runtime_error("name the header of class " + quote(setup.class_name) +
                             " with --with HEADER");
  }
  const CustomClass& type = setup.classes->find(setup.class_name, setup.arguments.size());
  return std::make_unique<CustomObject>(setup, type);
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{.keyword = "custom",
                                    .parameters = kParameters,
                                    .methods = kMethods,
                                    .make = make,
                                    .condition = condition_kind};
  return kKind;
}

}  // namespace aqs::check::kinds::custom
