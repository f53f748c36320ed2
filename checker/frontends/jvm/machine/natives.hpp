#pragma once

// The methods that the machine runs itself. Whatever takes more than a few ops is in Java, among
// the stand-ins.

#include <span>
#include <string_view>

#include "checker/frontends/jvm/machine/classes.hpp"

namespace aqs::check::jvm {

using Arguments = std::span<const Datum>;

struct NativeEntry {
  std::string_view method;  ///< Such as "java/lang/Object.hashCode"; it stands for all overloads.
  Native native;
};

std::span<const NativeEntry> language_natives();
std::span<const NativeEntry> reflection_natives();
std::span<const NativeEntry> thread_natives();

/// Of a method of the JDK's, or of a stand-in.
void bind_native(Method& method);

// In raw_access.cpp.
bool is_unsafe_access(const Method& method);
Datum use_unsafe(Interpreter& machine, const Method& method, Arguments arguments);
bool is_var_handle_access(const Constant& method);
Datum use_var_handle(Interpreter& machine, std::string_view name, const Signature& signature,
                     Arguments arguments);
/// What Unsafe calls the place of a field.
std::int64_t offset_of(Interpreter& machine, const Field& field);
inline constexpr std::int64_t kArrayBaseOffset = 16;

struct Primitive {
  char kind;
  std::string_view name;
  std::string_view box;
};

inline constexpr Primitive kPrimitives[] = {
    {'Z', "boolean", "java/lang/Boolean"}, {'B', "byte", "java/lang/Byte"},
    {'C', "char", "java/lang/Character"},  {'S', "short", "java/lang/Short"},
    {'I', "int", "java/lang/Integer"},     {'J', "long", "java/lang/Long"},
    {'F', "float", "java/lang/Float"},     {'D', "double", "java/lang/Double"},
    {'V', "void", "java/lang/Void"}};

/// `kind` is the descriptor of one.
const Primitive& primitive_of(char kind);

}  // namespace aqs::check::jvm
