#pragma once

// C++ has no reflection, so a plug-in finds out how a name can be called by trying arguments on it.

#include <chrono>
#include <concepts>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

#include "checker/frontends/native/plugin/interface.hpp"

namespace aqs::check::overloads {

template <class T>
concept Number = std::integral<T> || std::is_enum_v<T>;

// A conversion that is a template gives a parameter its own type exactly, and so reveals it.

struct AnyNumber {
  std::int64_t value;

  template <Number T>
  operator T() const {
    return static_cast<T>(value);
  }
};

struct OnlyTruth {
  template <class T>
    requires std::same_as<const T, const bool>
  operator T() const;
};

struct OnlyEnum {
  template <class T>
    requires std::is_enum_v<T>
  operator T() const;
};

/// Compilers print a value that has no enumerator as a cast.
template <auto kValue>
consteval bool has_name() {
  const char* text = __PRETTY_FUNCTION__;
  while (*text != '=') ++text;
  return text[2] != '(' && (text[2] < '0' || text[2] > '9');
}

template <int kValue>
struct OnlyEnumerator {
  template <class T>
    requires std::is_enum_v<T> && (has_name<static_cast<T>(kValue)>())
  operator T() const;
};

struct OfNoKnownType {};

/// For a reference through which a method gives its result.
struct Out {
  alignas(std::int64_t) std::byte storage[sizeof(std::int64_t)]{};
  std::int64_t (*read)(const std::byte*) = nullptr;

  template <Number T>
    requires(!std::is_const_v<T>)
  operator T&() {
    read = [](const std::byte* place) {
      return static_cast<std::int64_t>(*reinterpret_cast<const T*>(place));
    };
    return *reinterpret_cast<T*>(storage);
  }
};

/// Hours convert to every finer unit.
using Duration = std::chrono::hours;
using TimePoint = std::chrono::steady_clock::time_point;

template <class T>
inline constexpr bool kIsOptionalNumber = false;
template <Number T>
inline constexpr bool kIsOptionalNumber<std::optional<T>> = true;

template <std::size_t, class T>
using Repeated = T;

/// `Caller::call(object, arguments...)` is the call of one name.
template <class Object, class Caller, class... Arguments>
concept Takes = requires(Object& object) { Caller::call(object, std::declval<Arguments>()...); };

/// One that compiles.
template <class Class, class Caller, class... Parameters>
struct Call {
  using Type = Overload::Type;
  using Positions = std::index_sequence_for<Parameters...>;

  template <class T>
  static constexpr bool kHas = (std::same_as<Parameters, T> || ...);

  template <class Other, std::size_t kAt, std::size_t... kIndex>
  static consteval bool takes_instead(std::index_sequence<kIndex...> /*positions*/) {
    return Takes<Class, Caller, std::conditional_t<kIndex == kAt, Other, Parameters>...>;
  }

  template <std::size_t kAt, int... kValue>
  static consteval std::uint8_t enumerators(std::integer_sequence<int, kValue...> /*values*/) {
    if constexpr (takes_instead<OnlyEnum, kAt>(Positions())) {
      return ((takes_instead<OnlyEnumerator<kValue>, kAt>(Positions()) ? 1U << kValue : 0U) | ...);
    }
    return 0;
  }

  template <class Parameter>
  static Parameter argument(const std::int64_t* value, Out& out) {
    if constexpr (std::same_as<Parameter, Out&>) {
      return out;
    } else if constexpr (std::same_as<Parameter, int> || std::same_as<Parameter, AnyNumber>) {
      return static_cast<Parameter>(AnyNumber{*value});
    } else {
      return Parameter(Duration(1));
    }
  }

  /// An empty `optional` is -1, and so is `false` from a method with a reference for its result.
  template <std::size_t... kIndex>
  static std::int64_t make(std::byte* place, [[maybe_unused]] const std::int64_t* values) {
    Out out;
    Class& object = *reinterpret_cast<Class*>(place);
    using Result =
        std::remove_cvref_t<decltype(Caller::call(object, std::declval<Parameters>()...))>;
    if constexpr (kIsOptionalNumber<Result>) {
      const Result result = Caller::call(object, argument<Parameters>(values + kIndex, out)...);
      return result ? static_cast<std::int64_t>(*result) : -1;
    } else if constexpr (Number<Result>) {
      const Result result = Caller::call(object, argument<Parameters>(values + kIndex, out)...);
      if constexpr (kHas<Out&> && std::same_as<Result, bool>) {
        return result ? out.read(out.storage) : -1;
      }
      return static_cast<std::int64_t>(result);
    } else {
      static_cast<void>(Caller::call(object, argument<Parameters>(values + kIndex, out)...));
      return kHas<Out&> ? out.read(out.storage) : 0;
    }
  }

  static consteval Type result_type() {
    using Result = std::remove_cvref_t<decltype(Caller::call(std::declval<Class&>(),
                                                             std::declval<Parameters>()...))>;
    if (kHas<Out&> || kIsOptionalNumber<Result>) return Type::integer;
    if (std::same_as<Result, bool>) return Type::truth;
    if (Number<Result>) return Type::integer;
    return std::is_void_v<Result> ? Type::nothing : Type::other;
  }

  template <std::size_t... kIndex>
  static consteval Overload describe(std::index_sequence<kIndex...> positions) {
    Overload overload{.name = Caller::kName, .arity = sizeof...(Parameters)};
    if constexpr (Caller::kName == nullptr ||
                  !(takes_instead<OfNoKnownType, kIndex>(Positions()) || ...)) {
      overload.call = make<kIndex...>;
      overload.values =
          ((std::same_as<Parameters, int> || std::same_as<Parameters, AnyNumber>)+... + 0);
      overload.result = result_type();
      overload.time = kHas<Duration>    ? Overload::Time::duration
                      : kHas<TimePoint> ? Overload::Time::time_point
                                        : Overload::Time::none;
      overload.is_const = Takes<const Class, Caller, Parameters...>;
      overload.enumerators = {enumerators<kIndex>(std::make_integer_sequence<int, 8>())...};
      overload.types = {(overload.enumerators[kIndex] != 0             ? Type::enumeration
                         : takes_instead<OnlyTruth, kIndex>(positions) ? Type::truth
                                                                       : Type::integer)...};
    }
    return overload;
  }
};

/// Adds the ways to call one name of `Class`. `Base` is its synchronizer, or else any empty class.
template <class Class, class Base, class Caller>
struct Finder {
  template <class... Parameters>
  static consteval void add(Overloads& all) {
    if constexpr (!Takes<Base, Caller, Parameters...> || Caller::template kHides<Class, Base>) {
      using Found = Call<Class, Caller, Parameters...>;
      if (all.count < Overloads::kMost)
        all.list[all.count] = Found::describe(typename Found::Positions());
      ++all.count;
    }
  }

  /// Plain ints settle the choice among overloads, and suit a template.
  template <class... Rest, std::size_t... kIndex>
  static consteval void try_with(Overloads& all, std::index_sequence<kIndex...> /*numbers*/) {
    if constexpr (Takes<Class, Caller, Repeated<kIndex, AnyNumber>..., Rest...>) {
      add<Repeated<kIndex, AnyNumber>..., Rest...>(all);
    } else if constexpr (Takes<Class, Caller, Repeated<kIndex, int>..., Rest...>) {
      add<Repeated<kIndex, int>..., Rest...>(all);
    }
  }

  template <std::size_t... kCount>
  static consteval void find(Overloads& all, std::index_sequence<kCount...> /*counts*/) {
    (try_with<>(all, std::make_index_sequence<kCount>()), ...);
    if constexpr (Caller::kName != nullptr) {
      (try_with<Duration>(all, std::make_index_sequence<kCount>()), ...);
      (try_with<TimePoint>(all, std::make_index_sequence<kCount>()), ...);
      // An Out would do for a number too.
      if constexpr (!Takes<Class, Caller, AnyNumber>) try_with<Out&>(all, std::index_sequence<>());
      if constexpr (!Takes<Class, Caller, AnyNumber, Duration>)
        try_with<Out&, Duration>(all, std::index_sequence<>());
    }
  }
};

}  // namespace aqs::check::overloads
