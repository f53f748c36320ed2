// What the stand-ins for Class and for reflection, and Unsafe, ask about classes.

#include <algorithm>

#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "checker/frontends/jvm/machine/natives.hpp"

namespace aqs::check::jvm {
namespace {

/// A Class object is never a node, so it is known which one it is.
Class& mirrored(Interpreter& machine, Datum mirror) {
  if (mirror.is_zero()) machine.raise("nullPointer");
  if (mirror.tag != Datum::Tag::initial || mirror.initial().mirrored == nullptr)
    throw Unfollowable("the code uses an object as a Class");
  return *mirror.initial().mirrored;
}

Datum mirror(Interpreter& machine, Class* type) {
  return type != nullptr ? Datum::of(machine.vm.heap.mirror_of(*type)) : Datum();
}

Datum string(Interpreter& machine, std::string_view text) {
  return Datum::of(machine.vm.heap.intern(utf16_of(text)));
}

template <auto Test>
Datum whether(Interpreter& machine, Arguments in) {
  return Datum::of(Test(mirrored(machine, in[0])) ? 1 : 0);
}

Field* field_named(Interpreter& machine, Datum type, Datum name) {
  return mirrored(machine, type).find_field(utf8_of(machine.text_of(name)));
}

/// 0 if there is no such field.
Datum field_offset(Interpreter& machine, Arguments in) {
  const Field* field = field_named(machine, in[0], in[1]);
  return Datum::of(field != nullptr ? offset_of(machine, *field) : 0);
}

Datum unsafe_offset(Interpreter& machine, Arguments in) {
  if (in.size() == 2) return machine.get(in[1], "java/lang/reflect/Field", "offset");
  const Datum offset = field_offset(machine, in.subspan(1));
  if (offset.is_zero())
    throw Unfollowable("the checker has no model of the field " + utf8_of(machine.text_of(in[2])));
  return offset;
}

Datum primitive_named(Interpreter& machine, Arguments in) {
  const std::string name = utf8_of(machine.text_of(in[0]));
  const auto* found = std::ranges::find(kPrimitives, name, &Primitive::name);
  return mirror(machine, found != std::end(kPrimitives)
                             ? &machine.vm.classes.of_descriptor({&found->kind, 1})
                             : nullptr);
}

Datum class_named(Interpreter& machine, Arguments in) {
  std::string name = utf8_of(machine.text_of(in[0]));
  if (name.starts_with('['))
    throw Unfollowable("the checker cannot look up an array's class by name");
  std::ranges::replace(name, '.', '/');
  return mirror(machine, machine.vm.classes.find(name));
}

Datum enum_constants(Interpreter& machine, Arguments in) {
  Class& type = mirrored(machine, in[0]);
  if (Method* values = type.find_method("values", "()[L" + type.name + ";"))
    machine.tail_call(*values);
  return {};
}

/// The JVM makes it as it starts, and it has no state.
Datum language_access(Interpreter& machine, Arguments /*arguments*/) {
  ClassLoader& classes = machine.vm.classes;
  for (const std::string& name : classes.load("java/lang/System").unit->file.inner_classes) {
    if (!name.starts_with("java/lang/System$")) continue;
    Class& type = classes.load(name);
    if (std::ranges::count(type.interfaces, "JavaLangAccess", &Class::simple_name) != 0)
      return machine.make(type);
  }
  throw Unfollowable("this JDK has no JavaLangAccess");
}

// For the stand-in Initialisation.

Datum run_initialiser(Interpreter& machine, Arguments in) {
  if (Method* initialiser = mirrored(machine, in[0]).find_method("<clinit>", "()V"))
    machine.tail_call(*initialiser);
  return {};
}

Datum initialised_before(Interpreter& machine, Arguments in) {
  const std::vector<Class*> all = Interpreter::initialised_before(mirrored(machine, in[0]));
  const auto index = static_cast<std::size_t>(in[1].bits);
  return mirror(machine, index < all.size() ? all[index] : nullptr);
}

Datum allow_use(Interpreter& machine, Arguments in) {
  Class& type = mirrored(machine, in[0]);
  std::erase(machine.thread.initialised, &type);
  if (!in[1].is_zero()) machine.thread.initialised.push_back(&type);
  return {};
}

Datum note_initialised(Interpreter& machine, Arguments in) {
  Class& type = mirrored(machine, in[0]);
  if (machine.is_alone() && !type.statics->has_been_exposed()) {
    Interpreter::seal(type);
    std::erase(machine.thread.initialised, &type);
  }
  return {};
}

constexpr NativeEntry kReflectionNatives[] = {
    {"java/lang/Object.getClass",
     [](Interpreter& machine, Arguments in) { return mirror(machine, &machine.class_of(in[0])); }},
    {"java/lang/Class.getName",
     [](Interpreter& machine, Arguments in) {
       return string(machine, mirrored(machine, in[0]).java_name);
     }},
    {"java/lang/Class.getSimpleName",
     [](Interpreter& machine, Arguments in) {
       return string(machine, mirrored(machine, in[0]).simple_name);
     }},
    {"java/lang/Class.getComponentType",
     [](Interpreter& machine, Arguments in) {
       return mirror(machine, mirrored(machine, in[0]).component);
     }},
    {"java/lang/Class.getSuperclass",
     [](Interpreter& machine, Arguments in) {
       const Class& type = mirrored(machine, in[0]);
       return mirror(machine, type.is_interface() ? nullptr : type.super);
     }},
    {"java/lang/Class.isInstance",
     [](Interpreter& machine, Arguments in) {
       return Datum::of(
           !in[1].is_zero() && machine.is_instance(in[1], mirrored(machine, in[0])) ? 1 : 0);
     }},
    {"java/lang/Class.isAssignableFrom",
     [](Interpreter& machine, Arguments in) {
       return Datum::of(mirrored(machine, in[1]).is_subtype_of(mirrored(machine, in[0])) ? 1 : 0);
     }},
    {"java/lang/Class.isInterface", whether<[](const Class& type) { return type.is_interface(); }>},
    {"java/lang/Class.isPrimitive", whether<[](const Class& type) { return type.is_primitive; }>},
    {"java/lang/Class.desiredAssertionStatus",
     whether<[](const Class& type) { return type.is_users; }>},
    {"java/lang/Class.getPrimitiveClass", primitive_named},
    {"java/lang/Class.named", class_named},
    {"java/lang/Class.getEnumConstantsShared", enum_constants},
    {"java/lang/reflect/Array.getLength",
     [](Interpreter& machine, Arguments in) {
       return Datum::of(static_cast<std::int64_t>(machine.length_of(in[0])));
     }},
    {"java/lang/reflect/Array.newArray",
     [](Interpreter& machine, Arguments in) {
       return machine.make_array(machine.vm.classes.array_of(mirrored(machine, in[0])),
                                 machine.number(in[1], "an array's length"));
     }},
    {"java/lang/invoke/MethodHandles.caller",
     [](Interpreter& machine, Arguments) {
       return mirror(machine, machine.thread.frames.end()[-2].method->owner);
     }},
    {"SharedSecrets.getJavaLangAccess", language_access},
    {"Unsafe.objectFieldOffset", unsafe_offset},
    {"Unsafe.staticFieldOffset", unsafe_offset},
    {"Unsafe.staticFieldBase", [](Interpreter&, Arguments in) { return in[1]; }},
    {"Unsafe.arrayBaseOffset", [](Interpreter&, Arguments) { return Datum::of(kArrayBaseOffset); }},
    {"Unsafe.arrayIndexScale",
     [](Interpreter& machine, Arguments in) {
       Class& type = mirrored(machine, in[1]);
       return Datum::of(type.component != nullptr ? type.element(0).cell.bytes : 0);
     }},
    {"aqs/standin/Machine.offsetOf", field_offset},
    {"aqs/standin/Machine.typeOf",
     [](Interpreter& machine, Arguments in) {
       return mirror(machine, &machine.vm.classes.of_descriptor(
                                  field_named(machine, in[0], in[1])->descriptor));
     }},
    {"aqs/standin/Machine.declarerOf",
     [](Interpreter& machine, Arguments in) {
       return mirror(machine, field_named(machine, in[0], in[1])->owner);
     }},
    {"aqs/standin/Initialisation.runInitialiser", run_initialiser},
    {"aqs/standin/Initialisation.initialisedBefore", initialised_before},
    {"aqs/standin/Initialisation.allowUse", allow_use},
    {"aqs/standin/Initialisation.noteInitialised", note_initialised},
    {"aqs/standin/Initialisation.pendingFor",
     [](Interpreter& machine, Arguments in) {
       return machine.pending_initialisation(mirrored(machine, in[0]));
     }},
};

}  // namespace

std::span<const NativeEntry> reflection_natives() { return kReflectionNatives; }

}  // namespace aqs::check::jvm
