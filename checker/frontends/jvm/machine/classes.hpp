#pragma once

// Classes as they are once linked.

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "checker/frontends/jvm/classfile/code.hpp"
#include "checker/frontends/jvm/machine/datum.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check::jvm {

struct Class;
struct Method;
class Interpreter;

/// An object is a row of cells of 8 bytes each. Fields and elements follow these three.
using Slot = std::uint32_t;
inline constexpr Slot kShapeSlot = 0, kMonitorSlot = 1, kWaitersSlot = 2, kFirstSlot = 3;
/// A synchronizer begins with this many, laid out as our core's.
inline constexpr Slot kSynchronizerSlots = 4;

/// A field, or the element of an array at one index.
struct Field {
  Class* owner = nullptr;
  std::string name;
  std::string descriptor;
  Access access;
  Slot slot = 0;
  Ghost ghost = Ghost::no;  ///< A stand-in's own are hidden, and glued if a monitor guards them.
  bool is_hidden = false;
  bool is_watched = false;  ///< Whether a plain access that races is worth listing.
  std::string declarer{};
  CellType cell{};
  mutable Class* declared_type = nullptr;  ///< Of a reference, once it is needed.

  [[nodiscard]] char kind() const { return descriptor[0] == '[' ? 'L' : descriptor[0]; }
  [[nodiscard]] bool is_final() const { return access.has(Access::kFinal); }
};

/// What an entry of a constant pool stands for, once it has been used.
struct Link {
  Class* type = nullptr;
  Field* field = nullptr;
  Method* method = nullptr;
  std::optional<Datum> constant;
};

/// A class file, whose methods need its pool.
struct Unit {
  ClassFile file;
  std::string source;
  std::vector<Link> links = std::vector<Link>(file.pool.size());
};

/// Whose code a method is. A trace shows a step of a `helper` on its caller's line.
enum class Author : std::uint8_t { user, jdk, helper };

/// Returns the result, if there is one. It may not change anything before its last request.
using Native = Datum (*)(Interpreter& machine, std::span<const Datum> arguments);

struct Method {
  Class* owner = nullptr;
  Unit* unit = nullptr;
  const MethodInfo* info = nullptr;
  std::string name;
  Signature signature;
  std::size_t argument_slots = 0;  ///< The receiver's too.
  Author author = Author::user;
  std::string label;  ///< Such as "Sync.tryAcquire".
  std::optional<Hook> hook{};
  Native native = nullptr;
  bool is_raw_access = false;  ///< One of Unsafe's accessors.
  bool is_stand_in = false;    ///< Or anything else that no JVM has.
  // Of an adapter.
  const Method* adapted = nullptr;
  bool never_waits = false;
  bool takes_time = false;
  std::vector<std::optional<BlockId>> blocks{};  ///< By instruction, if its coverage is measured.

  [[nodiscard]] bool is(std::uint16_t access) const { return info->access.has(access); }
  /// Throws BadClassFile.
  [[nodiscard]] const Code& code() const {
    if (!decoded) decoded = std::make_unique<Code>(decode(unit->file, *info));
    return *decoded;
  }

  mutable std::unique_ptr<Code> decoded{};
};

struct Class {
  enum class State : std::uint8_t {
    fresh,
    initialising,
    ready,
    initialised_by_threads,  ///< Its initialiser uses what threads share, so they race to run it.
    broken,                  ///< A class of the JDK's, whose initialiser could not be followed.
  };

  std::string name;         ///< "java/lang/Object", "[I", or "I" for a primitive.
  std::string java_name;    ///< "java.lang.Object".
  std::string simple_name;  ///< "Object", "int[]".
  Access access;
  bool is_users = false;
  bool is_primitive = false;
  Unit* unit = nullptr;
  Class* super = nullptr;
  std::vector<Class*> interfaces;  ///< All, and those of its superclasses too.
  Class* component = nullptr;

  std::deque<Field> fields;
  std::deque<Method> methods;
  std::vector<const Field*> slots;  ///< Of an instance. Some are null.
  Slot static_slots = kFirstSlot;
  std::map<Slot, Field> elements;
  std::unordered_map<const Method*, Method*> overrides;

  State state = State::fresh;
  std::string why_broken;
  InitialObject* statics = nullptr;
  InitialObject* mirror = nullptr;
  InitialObject* initialisation = nullptr;  ///< The lock that threads take to initialise it.
  std::uint32_t instances = 0;
  std::uint32_t namesakes = 0;  ///< Of those, the ones that are named after it.

  ObjectType node_type;
  CellType shape_cell;  ///< For a reference that is declared with this class.

  [[nodiscard]] bool is_interface() const { return access.has(Access::kInterface); }
  [[nodiscard]] bool is_subtype_of(const Class& other) const;
  [[nodiscard]] bool extends(std::string_view other) const;

  /// These also look in its superclasses and interfaces.
  [[nodiscard]] Field* find_field(std::string_view field);
  [[nodiscard]] Method* find_method(std::string_view method, std::string_view descriptor);
  /// What a call of `declared` runs on an instance. Null if that is abstract.
  Method* select(Method& declared);
  /// Of an array.
  const Field& element(std::size_t index);
};

/// Such as "lock.sync" or "forks[2]".
std::string member_name(const std::string& object, const Field& field);
/// Fills in what a trace needs to know of a field.
void describe(Field& field);

}  // namespace aqs::check::jvm
