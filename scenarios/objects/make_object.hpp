#pragma once

#include <memory>
#include <span>

#include "scenarios/interpreter/routine.hpp"
#include "scenarios/objects/object.hpp"

namespace aqs::check {

/// An `int` or an `atomic`.
std::unique_ptr<Object> make_variable(const ObjectDeclaration& declaration);
std::span<const MethodInfo> variable_methods(ObjectType type);

/// One of the library's synchronizers, or a throwing lock. A condition's `lock` is null for the
/// others, and so is a barrier's `action`; both must outlive it.
std::unique_ptr<Object> make_builtin(const ObjectDeclaration& declaration, ObjectType lock_type,
                                     const Object* lock, const Routine* action);

std::unique_ptr<Object> make_custom(const ObjectDeclaration& declaration, const CustomClass& type,
                                    const Object* lock);
std::span<const MethodInfo> custom_methods(ObjectType type);

}  // namespace aqs::check
