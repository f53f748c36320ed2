#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "checker/frontends/jvm/inputs/class_path.hpp"
#include "checker/frontends/jvm/inputs/java_options.hpp"
#include "checker/frontends/jvm/machine/classes.hpp"

namespace aqs::check::jvm {

/// Finds and links classes: the JDK's, with our stand-ins laid over them, and then the user's.
///
/// A stand-in named `aqs.standin.java_lang_Object` replaces those methods of `java.lang.Object`
/// that it declares, and adds its fields. A method `original$m` is the `m` that was replaced. One
/// that implements `Whole` replaces the class.
class ClassLoader {
 public:
  ClassLoader(const Jdk& jdk, const ClassSource& stand_ins, const UserClassPath& users,
              JavaQueue queue);

  /// Throws Unfollowable if it is missing, or BadClassFile.
  Class& load(const std::string& name);
  Class* find(const std::string& name);
  /// The class that the descriptor of a field names, which may be a primitive.
  Class& of_descriptor(std::string_view descriptor);
  Class& array_of(const Class& component);
  /// Links a class that the machine has made.
  Class& define(ClassFile file);

  [[nodiscard]] const std::deque<Class>& loaded() const { return classes_; }
  /// One that the machine relies on.
  Method& method(const std::string& owner, std::string_view name);

 private:
  Class& add(std::string name);
  Class& link(Unit& unit, Unit* overlay, Author author);
  void inherit(Class& type, const ClassFile& file);
  void add_field(Class& type, const FieldInfo& info, bool is_stand_in);
  void assign_role(Field& field) const;
  Unit* stand_in_for(const std::string& name);

  const Jdk& jdk_;
  const ClassSource& stand_ins_;
  const UserClassPath& users_;
  JavaQueue queue_;
  std::deque<Unit> units_;
  std::deque<Class> classes_;
  std::map<std::string, Class*, std::less<>> by_name_;
  std::set<std::string> linking_;
};

/// Whether calls on the class do nothing: it is for logging, or the like. It need not exist.
bool is_inert_class(std::string_view name);
std::string java_name_of(std::string_view internal_name);

inline const std::string kMachineClass = "aqs/standin/Machine";
inline const std::string kObjectClass = "java/lang/Object";
inline const std::string kStringClass = "java/lang/String";
inline const std::string kThreadClass = "java/lang/Thread";
inline const std::string kOwnableClass = "java/util/concurrent/locks/AbstractOwnableSynchronizer";
inline const std::string kQueueClass = "java/util/concurrent/locks/AbstractQueuedSynchronizer";
inline const std::string kLongQueueClass =
    "java/util/concurrent/locks/AbstractQueuedLongSynchronizer";

}  // namespace aqs::check::jvm
