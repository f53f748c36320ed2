#pragma once

// A kind of object that a scenario can declare is one file, kinds/NAME.cpp, which defines
// `const ObjectKind& kinds::NAME::kind()`. The build finds it there.

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string_view>

#include "scenarios/objects/method.hpp"
#include "scenarios/objects/object.hpp"

namespace aqs::check {

/// One thing between the brackets of a declaration.
struct ObjectParameter {
  enum class Type : std::uint8_t {
    count,
    value,       ///< An integer, `true` or `false`. With no brackets, it is 0.
    fairness,    ///< The word `fair`, which may be left out.
    lock,        ///< The name of an object whose kind has conditions.
    user_class,  ///< The name of a class, and integers for its constructor.
  };

  Type type = Type::count;
  std::string_view description{};  ///< For messages, such as "the number of permits".
  int least = std::numeric_limits<int>::min();
};

/// What a declaration said.
struct ObjectSetup {
  std::span<const int> arguments;
  bool fair = false;
  const Object* lock = nullptr;  ///< It outlives the object.
  std::function<void()> action;  ///< Runs the declaration's block, if it has one.
  std::string_view class_name;
  std::vector<Value> class_arguments;
  WantedMethods methods;
  CustomProvider* classes = nullptr;
};

struct ObjectKind {
  std::string_view keyword;
  std::span<const ObjectParameter> parameters{};
  std::span<const MethodInfo> methods{};  ///< None if they are those of a user's class.
  /// Throws a std::runtime_error that says what is wrong with the declaration.
  std::unique_ptr<Object> (*make)(const ObjectSetup&) = nullptr;
  /// What `condition c(this object)` declares, if that is allowed.
  const ObjectKind& (*condition)() = nullptr;
  bool is_variable = false;   ///< Whether `x` calls its `load`, and `x = 1` its `store`.
  bool takes_action = false;  ///< Whether a block may follow its declaration.

  [[nodiscard]] bool takes(ObjectParameter::Type type) const;
  /// Null if there is none.
  [[nodiscard]] const MethodInfo* find_method(std::string_view name) const;
};

std::span<const ObjectKind* const> object_kinds();
/// Null if `keyword` declares no object.
const ObjectKind* find_object_kind(std::string_view keyword);

}  // namespace aqs::check
