#include "checker/frontends/jvm/machine/class_loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "checker/frontends/jvm/machine/natives.hpp"
#include "models/views/core_view.hpp"
#include "models/views/jdk_view.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::string_view kStandInPackage = "aqs/standin/";
constexpr std::string_view kOriginalPrefix = "original$";
constexpr std::size_t kDeepestHierarchy = 200;

/// Turns each "aqs/standin/java_lang_Thread" in `text` into "java/lang/Thread".
void unmask(std::string& text) {
  for (std::size_t at = 0; (at = text.find(kStandInPackage, at)) != std::string::npos; ++at) {
    const std::size_t name = at + kStandInPackage.size();
    if (text[name] < 'a') continue;
    const auto end = static_cast<std::ptrdiff_t>(std::min(text.find(';', at), text.size()));
    std::replace(text.begin() + static_cast<std::ptrdiff_t>(name), text.begin() + end, '_', '/');
    text.erase(at, kStandInPackage.size());
  }
}

/// Java lets no class declare `wait`, so a stand-in declares `$wait`.
void unescape(std::string& name) {
  if (name.starts_with('$')) name.erase(0, 1);
}

void unmask(ClassFile& file) {
  unmask(file.name);
  unmask(file.super);
  for (Constant& constant : file.pool) {
    unmask(constant.owner);
    unmask(constant.descriptor);
    unescape(constant.name);
  }
  for (FieldInfo& field : file.fields) unmask(field.descriptor);
  for (MethodInfo& method : file.methods) {
    unmask(method.descriptor);
    unescape(method.name);
  }
}

bool is_queue_part(std::string_view name) {
  return name.starts_with(kQueueClass) || name.starts_with(kLongQueueClass);
}

/// The JDK's methods that do little but one access for their caller.
bool is_accessor(const Class& type, std::string_view method) {
  const std::string& name = type.name;
  if (is_queue_part(name)) {
    return name.ends_with("Node") || method.ends_with("etState") || method == "casTail" ||
           method.starts_with("compareAndSet");
  }
  return name.starts_with("java/util/concurrent/atomic/") || name == kOwnableClass ||
         name.ends_with("/LockSupport") || name.ends_with("/TimeUnit") || name == kObjectClass;
}

std::optional<Hook> hook_of(const Class& type, const MethodInfo& method) {
  if (!type.extends(kQueueClass) && !type.extends(kLongQueueClass)) return std::nullopt;
  const std::string_view takes = type.extends(kQueueClass) ? "(I)" : "(J)";
  for (std::size_t hook = 0; hook < kJavaHooks.size(); ++hook) {
    const bool is_query = static_cast<Hook>(hook) == Hook::is_held_exclusively;
    if (method.name == kJavaHooks[hook] && method.descriptor.starts_with(is_query ? "()" : takes))
      return static_cast<Hook>(hook);
  }
  return std::nullopt;
}

void add_method(Class& type, Unit& unit, const MethodInfo& info, std::string name, Author author) {
  Method& method = type.methods.emplace_back(Method{.owner = &type, .unit = &unit, .info = &info});
  method.signature = Signature::of(info.descriptor);
  method.argument_slots = method.signature.parameter_slots() + (method.is(Access::kStatic) ? 0 : 1);
  method.is_stand_in = author == Author::helper;
  const bool is_glue = author == Author::user
                           ? method.is(Access::kBridge) || name.starts_with("access$")
                           : is_accessor(type, name);
  method.author = is_glue ? Author::helper : author;
  method.label = type.simple_name + "." +
                 (name == "<init>"     ? "new"
                  : name == "<clinit>" ? "static"
                                       : name);
  method.name = std::move(name);
  method.hook = hook_of(type, info);
  if (author != Author::user) bind_native(method);
}

}  // namespace

bool is_inert_class(std::string_view name) {
  constexpr std::string_view kPrefixes[] = {"java/util/logging/",
                                            "java/util/ResourceBundle",
                                            "java/lang/System$Logger",
                                            "java/security/AccessControlContext",
                                            "java/security/Permission",
                                            "java/security/ProtectionDomain",
                                            "java/lang/RuntimePermission",
                                            "sun/util/logging/",
                                            "org/slf4j/",
                                            "ch/qos/logback/",
                                            "org/apache/log4j/",
                                            "org/apache/logging/log4j/",
                                            "org/apache/commons/logging/",
                                            "org/apache/juli/logging/",
                                            "org/apache/tomcat/util/res/StringManager",
                                            "org/jboss/logging/",
                                            "org/eclipse/jetty/util/log/",
                                            "io/netty/util/internal/logging/",
                                            "com/google/common/flogger/",
                                            "android/util/Log"};
  return std::ranges::any_of(kPrefixes, [&](auto prefix) { return name.starts_with(prefix); });
}

std::string java_name_of(std::string_view internal_name) {
  std::string name(internal_name);
  std::ranges::replace(name, '/', '.');
  return name;
}

ClassLoader::ClassLoader(const Jdk& jdk, const ClassSource& stand_ins, const UserClassPath& users,
                         JavaQueue queue)
    : jdk_(jdk), stand_ins_(stand_ins), users_(users), queue_(queue) {}

Class& ClassLoader::load(const std::string& name) {
  if (Class* type = find(name)) return *type;
  throw Unfollowable(fmt::format("the class {} is not on the class path: add it with --classpath",
                                 java_name_of(name)));
}

Unit* ClassLoader::stand_in_for(const std::string& name) {
  std::string masked = name;
  if (!name.starts_with(kStandInPackage)) {
    if (is_queue_part(name) && queue_ != JavaQueue::core) return nullptr;
    std::ranges::replace(masked, '/', '_');
    masked.insert(0, kStandInPackage);
  }
  std::optional<ClassFile> file = stand_ins_.find(masked);
  if (!file) return nullptr;
  unmask(*file);
  return &units_.emplace_back(Unit{std::move(*file)});
}

Class* ClassLoader::find(const std::string& name) {
  if (const auto known = by_name_.find(name); known != by_name_.end()) return known->second;
  if (name.starts_with('[')) return &array_of(of_descriptor(std::string_view(name).substr(1)));
  Unit* stand_in = stand_in_for(name);
  if (stand_in != nullptr &&
      (name.starts_with(kStandInPackage) ||
       std::ranges::count(stand_in->file.interfaces, "aqs/standin/Whole") != 0)) {
    return &link(*stand_in, nullptr, Author::helper);
  }
  if (std::optional<ClassFile> file = jdk_.classes().find(name)) {
    std::string source = fmt::format("{}{}{}", kJdkSourceFolder,
                                     name.substr(0, name.rfind('/') + 1), file->source_file);
    return &link(units_.emplace_back(Unit{std::move(*file), std::move(source)}), stand_in,
                 Author::jdk);
  }
  std::optional<UserClassPath::Found> found = users_.find(name);
  if (!found) return nullptr;
  return &link(units_.emplace_back(Unit{std::move(found->file), std::move(found->source)}), nullptr,
               Author::user);
}

Class& ClassLoader::add(std::string name) {
  Class& type = classes_.emplace_back();
  type.name = std::move(name);
  type.java_name = java_name_of(type.name);
  const std::string_view last = std::string_view(type.name).substr(type.name.rfind('/') + 1);
  const std::string_view inner = last.substr(last.rfind('$') + 1);
  type.simple_name = inner.empty() || inner[0] <= '9' ? last : inner;
  type.node_type.name = type.simple_name;
  type.shape_cell = {.name = "class", .bytes = sizeof(Word), .opaque = true};
  type.slots.resize(kFirstSlot);
  return type;
}

Class& ClassLoader::of_descriptor(std::string_view descriptor) {
  if (descriptor[0] == '[') return load(std::string(descriptor));
  if (descriptor[0] == 'L') return load(std::string(descriptor.substr(1, descriptor.size() - 2)));
  // The key is no class's name.
  Class*& primitive = by_name_[fmt::format(";{}", descriptor)];
  if (primitive == nullptr) {
    primitive = &add(std::string(descriptor));
    primitive->java_name = primitive->simple_name = primitive_of(descriptor[0]).name;
    primitive->is_primitive = true;
    primitive->state = Class::State::ready;
  }
  return *primitive;
}

Class& ClassLoader::array_of(const Class& component) {
  const bool is_bare = component.is_primitive || component.component != nullptr;
  std::string name = is_bare ? "[" + component.name : "[L" + component.name + ";";
  if (const auto known = by_name_.find(name); known != by_name_.end()) return *known->second;
  Class& array = add(std::move(name));
  array.component = const_cast<Class*>(&component);
  array.node_type.name = array.simple_name = component.simple_name + "[]";
  array.access = {Access::kFinal};
  array.super = &load(kObjectClass);
  array.interfaces = {&load("java/lang/Cloneable"), &load("java/io/Serializable")};
  array.state = Class::State::ready;
  return *(by_name_[array.name] = &array);
}

Class& ClassLoader::define(ClassFile file) {
  return link(units_.emplace_back(Unit{std::move(file)}), nullptr, Author::helper);
}

Method& ClassLoader::method(const std::string& owner, std::string_view name) {
  std::deque<Method>& methods = load(owner).methods;
  const auto found = std::ranges::find(methods, name, &Method::name);
  if (found == methods.end()) throw std::logic_error(fmt::format("{} lacks {}", owner, name));
  return *found;
}

void ClassLoader::inherit(Class& type, const ClassFile& file) {
  if (linking_.size() == kDeepestHierarchy || !linking_.insert(file.name).second) {
    throw BadClassFile(
        fmt::format("{}: the class is its own superclass, or has too many", file.origin));
  }
  const auto add_interface = [&](Class* face) {
    if (std::ranges::count(type.interfaces, face) == 0) type.interfaces.push_back(face);
  };
  try {
    if (!file.super.empty()) type.super = &load(file.super);
    for (const std::string& name : file.interfaces) {
      if (is_inert_class(name) && find(name) == nullptr) continue;
      add_interface(&load(name));
      std::ranges::for_each(load(name).interfaces, add_interface);
    }
  } catch (...) {
    linking_.erase(file.name);
    throw;
  }
  linking_.erase(file.name);
  if (type.super == nullptr) return;
  if (type.super->component != nullptr)
    throw BadClassFile(file.origin + ": its superclass is an array");
  std::ranges::for_each(type.super->interfaces, add_interface);
  type.slots = type.super->slots;
}

Class& ClassLoader::link(Unit& unit, Unit* overlay, Author author) {
  Class& type = add(unit.file.name);
  type.access = unit.file.access;
  type.is_users = author == Author::user;
  type.unit = &unit;
  inherit(type, unit.file);
  if (type.name == kOwnableClass) type.slots.resize(kFirstSlot + kSynchronizerSlots);
  for (const FieldInfo& field : unit.file.fields) add_field(type, field, author == Author::helper);
  if (overlay != nullptr) {
    for (const FieldInfo& field : overlay->file.fields) {
      if (type.find_field(field.name) == nullptr) add_field(type, field, true);
    }
    for (const MethodInfo& method : overlay->file.methods) {
      // A stand-in that needs no constructor has a private one, and one that needs to call a method
      // of the original declares it abstract.
      const bool is_filler = method.name == "<init>" ? method.access.has(Access::kPrivate)
                                                     : method.access.has(Access::kAbstract);
      if (!is_filler && !method.name.starts_with(kOriginalPrefix))
        add_method(type, *overlay, method, method.name, Author::helper);
    }
  }
  const std::size_t replacements = type.methods.size();
  for (const MethodInfo& method : unit.file.methods) {
    const bool is_replaced = std::any_of(
        type.methods.begin(), type.methods.begin() + static_cast<std::ptrdiff_t>(replacements),
        [&](const Method& own) {
          return own.name == method.name && own.info->descriptor == method.descriptor;
        });
    add_method(type, unit, method, std::string(is_replaced ? kOriginalPrefix : "") + method.name,
               author);
  }
  return *(by_name_[type.name] = &type);
}

void ClassLoader::add_field(Class& type, const FieldInfo& info, bool is_stand_in) {
  Field& field = type.fields.emplace_back(
      Field{.owner = &type,
            .name = info.name,
            .descriptor = info.descriptor,
            .access = info.access,
            .ghost = !is_stand_in || type.name == "aqs/standin/Waiter" ? Ghost::no : Ghost::yes,
            .is_watched = !is_stand_in && !type.name.starts_with("java/util/concurrent/"),
            .declarer = type.java_name + "."});
  if (is_stand_in && info.name.starts_with("guarded")) field.ghost = Ghost::glued;
  describe(field);
  if (info.access.has(Access::kStatic)) {
    field.slot = type.static_slots++;
    return;
  }
  assign_role(field);
  if (is_synchronizers(field.cell.field.role)) {
    field.slot = kFirstSlot + static_cast<Slot>(field.cell.field.offset / sizeof(Word));
  } else {
    field.slot = static_cast<Slot>(type.slots.size());
    type.slots.emplace_back();
  }
  type.slots[field.slot] = &field;
}

void ClassLoader::assign_role(Field& field) const {
  const std::string& owner = field.owner->name;
  if (owner == "aqs/standin/Waiter") field.cell.field.role = FieldRole::notification;
  if (!is_queue_part(owner) && owner != kOwnableClass) return;
  // They hold the core's nodes, which the JDK's code would take for its own.
  field.is_hidden = queue_ == JavaQueue::core &&
                    (field.name == "head" || field.name == "tail" || field.name == "firstWaiter");
  const bool is_jdk8 = jdk_.feature_version() < kFirstJdkWithNewQueue;
  const QueueView& view = queue_ == JavaQueue::core ? kCoreView : is_jdk8 ? kJdk8View : kJdk14View;
  field.cell.field = jdk_field(field.name, view);
  if (field.cell.field.role == FieldRole::status)
    field.cell.value_name = is_jdk8 ? name_of_jdk8_status : name_of_jdk14_status;
  if (field.cell.field.role == FieldRole::owner) field.cell.name = "owner";
}

}  // namespace aqs::check::jvm
