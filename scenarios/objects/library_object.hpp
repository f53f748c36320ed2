#pragma once

// What the kinds that wrap one of the library's classes are made of.

#include <algorithm>
#include <array>
#include <chrono>
#include <functional>
#include <memory>
#include <type_traits>

#include "models/layer/checked.hpp"
#include "models/specs/specifications.hpp"
#include "scenarios/objects/kind.hpp"

namespace aqs::check::kinds {

using namespace specifications;

using Condition = BasicCondition<CheckingLayer>;

// The checking layer does not look at times.
inline constexpr std::chrono::seconds kWhile{1};
inline constexpr std::chrono::steady_clock::time_point kMoment{};

inline constexpr ObjectParameter kFairness{ObjectParameter::Type::fairness};

inline Fairness fairness_of(const ObjectSetup& setup) {
  return setup.fair ? Fairness::fair : Fairness::non_fair;
}

/// An object that is a `T`.
template <class T>
class ObjectOf : public Object {
 public:
  /// Each `T` is constructed from copies of `arguments`.
  explicit ObjectOf(const auto&... arguments)
      : Object(sizeof(T), alignof(T)),
        build_([=](T* place) { std::construct_at(place, arguments...); }) {
    build_(reinterpret_cast<T*>(bytes().data()));
  }

  void destroy() override { std::destroy_at(&as<T>()); }

  [[nodiscard]] std::optional<QueueInspector> queue() const override {
    return QueueInspector(Inspector::base_of(as<T>()));
  }

 private:
  void construct() override { build_(reinterpret_cast<T*>(bytes().data())); }

  std::function<void(T*)> build_;
};

/// One whose state is all that its specifications need to see.
template <class T>
class SpecifiedObject : public ObjectOf<T> {
 public:
  using ObjectOf<T>::ObjectOf;

  [[nodiscard]] Address specified_state() const override { return this->queue()->state_cell(); }
};

/// Gives `body` the object, and whichever argument it asks for.
template <class T, class Body>
auto apply(const Invocation& call) {
  T& object = call.object.as<T>();
  if constexpr (std::is_invocable_v<Body, T&>) {
    return Body{}(object);
  } else if constexpr (std::is_invocable_v<Body, T&, int>) {
    return Body{}(object, call.first);
  } else if constexpr (std::is_invocable_v<Body, T&, ThreadRef>) {
    return Body{}(object, ThreadRef(thread_word(static_cast<ThreadIndex>(call.first))));
  } else if constexpr (std::is_invocable_v<Body, T&, Condition&>) {
    return Body{}(object, call.objects[static_cast<std::size_t>(call.first)]->as<Condition>());
  } else {
    return Body{}(object, call);
  }
}

template <class T, class Body>
constexpr MethodInfo method(std::string_view name, CallKind kind,
                            const Specification& specification, Body /*body*/) {
  using Result = decltype(apply<T, Body>(std::declval<Invocation>()));
  return {.name = name,
          .kind = kind,
          .returns = std::is_void_v<Result>         ? Returns::nothing
                     : std::is_same_v<Result, bool> ? Returns::truth
                                                    : Returns::number,
          .specification = &specification,
          .invoke =
              [](const Invocation& call) {
                if constexpr (std::is_void_v<Result>) {
                  apply<T, Body>(call);
                  return 0;
                } else {
                  return static_cast<int>(apply<T, Body>(call));
                }
              },
          .takes = std::is_invocable_v<Body, T&, int>          ? Takes::optional_count
                   : std::is_invocable_v<Body, T&, ThreadRef>  ? Takes::thread
                   : std::is_invocable_v<Body, T&, Condition&> ? Takes::condition
                                                               : Takes::nothing};
}

template <std::size_t... kSizes>
constexpr auto all_of(const std::array<MethodInfo, kSizes>&... parts) {
  std::array<MethodInfo, (kSizes + ...)> all{};
  auto next = all.begin();
  ((next = std::ranges::copy(parts, next).out), ...);
  return all;
}

template <class T>
constexpr auto queue_queries() {
  return std::array{
      method<T>("is_fair", CallKind::query, kUnspecified, [](T& t) { return t.is_fair(); }),
      method<T>("has_queued_threads", CallKind::query, kQueueQuery,
                [](T& t) { return t.has_queued_threads(); }),
      method<T>("queue_length", CallKind::query, kQueueQuery,
                [](T& t) { return t.queue_length(); }),
      method<T>("queued_threads", CallKind::query, kQueueQuery,
                [](T& t) { return t.queued_threads().size(); })};
}

}  // namespace aqs::check::kinds
