#include "checker/frontends/jvm/machine/natives.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <vector>

#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::jvm {
namespace {

Datum nothing(Interpreter& /*machine*/, Arguments /*arguments*/) { return {}; }
Datum first_argument(Interpreter& /*machine*/, Arguments arguments) { return arguments[0]; }
Datum hash(Interpreter& machine, Arguments in) {
  return in[0].is_zero() ? Datum() : Datum::of(machine.hash_of(in[0]));
}

Datum clone(Interpreter& machine, Arguments in) {
  Class& type = machine.class_of(in[0]);
  if (!type.extends("java/lang/Cloneable")) machine.raise("notCloneable");
  const bool is_array = type.component != nullptr;
  std::vector<Datum> fields(is_array ? kFirstSlot + machine.length_of(in[0]) : type.slots.size());
  for (Slot slot = kFirstSlot; slot < fields.size(); ++slot) {
    const Field* field = is_array ? &type.element(slot - kFirstSlot) : type.slots[slot];
    if (field != nullptr)
      fields[slot] = machine.access(in[0], *field, {.is_plain = field->is_watched}).value;
  }
  return machine.thread.add({.type = &type, .fields = std::move(fields)});
}

Datum copy_array(Interpreter& machine, Arguments in) {
  const std::int64_t from = machine.number(in[1], "an array's index");
  const std::int64_t to = machine.number(in[3], "an array's index");
  const std::int64_t count = machine.number(in[4], "an array's length");
  Class& source = machine.class_of(in[0]);
  Class& target = machine.class_of(in[2]);
  if (source.component == nullptr || target.component == nullptr ||
      (&source != &target && (source.component->is_primitive || target.component->is_primitive))) {
    machine.raise("arrayStore");
  }
  for (const auto& [array, start] : {std::pair(in[0], from), {in[2], to}}) {
    const auto length = static_cast<std::int64_t>(machine.length_of(array));
    if (start < 0 || count < 0 || start + count > length)
      machine.raise("badIndex", {Datum::of(start + count), Datum::of(length)});
  }
  const bool is_plain = machine.runs_watched_code();
  std::vector<Datum> values;
  bool all_fit = true;
  for (std::int64_t at = 0; at < count && all_fit; ++at) {
    const Datum value = machine
                            .access(in[0], source.element(static_cast<std::size_t>(from + at)),
                                    {.is_plain = is_plain})
                            .value;
    all_fit = value.is_zero() || source.is_subtype_of(target) ||
              machine.is_instance(value, *target.component);
    if (all_fit) values.push_back(value);
  }
  for (auto at = static_cast<std::size_t>(to); const Datum value : values) {
    machine.access(in[2], target.element(at++),
                   {.kind = OpKind::store, .operand = value, .is_plain = is_plain});
  }
  if (!all_fit) machine.raise("arrayStore");
  return {};
}

Datum note_throw(Interpreter& machine, Arguments /*arguments*/) {
  // Its constructors are not where it comes from.
  CodeSite site;
  for (const Frame& frame : machine.thread.frames) {
    const Method& method = *frame.method;
    if (method.name == "<init>" && method.owner->extends("java/lang/Throwable")) break;
    if (method.author == Author::user) site = site_of(frame);
  }
  if (machine.narrates) note({.event = Note::Event::throws, .site = site});
  std::vector<CodeSite>& sites = machine.vm.throw_sites;
  auto known = std::ranges::find_if(sites, [&](const CodeSite& other) {
    return other.function == site.function && other.line == site.line;
  });
  if (known == sites.end()) known = sites.insert(known, site);
  return Datum::of(known - sites.begin() + 1);
}

template <double (*Function)(double)>
Datum real_function(Interpreter& machine, Arguments in) {
  if (!in[0].is_number()) return kUnknown;
  if (machine.solo == nullptr || machine.solo->kind != Solo::Kind::jdks_initialiser)
    machine.vm.assumptions.insert("Math's functions agree with the C library's to the last digit");
  return Datum::of(std::bit_cast<std::int64_t>(Function(std::bit_cast<double>(in[0].bits))));
}

constexpr NativeEntry kLanguageNatives[] = {
    {"java/lang/Object.hashCode", hash},
    {"java/lang/Object.clone", clone},
    {"java/lang/System.identityHashCode", hash},
    {"java/lang/System.arraycopy", copy_array},
    {"java/lang/System.nanoTime",
     [](Interpreter& machine, Arguments) { return machine.read_clock(Datum::Tag::nanos); }},
    {"java/lang/System.currentTimeMillis",
     [](Interpreter& machine, Arguments) { return machine.read_clock(Datum::Tag::millis); }},
    {"java/lang/Float.floatToRawIntBits", first_argument},
    {"java/lang/Float.intBitsToFloat", first_argument},
    {"java/lang/Double.doubleToRawLongBits", first_argument},
    {"java/lang/Double.longBitsToDouble", first_argument},
    {"java/lang/StrictMath.sqrt", real_function<::sqrt>},
    {"java/lang/StrictMath.log", real_function<::log>},
    {"java/lang/StrictMath.log10", real_function<::log10>},
    {"java/lang/StrictMath.sin", real_function<::sin>},
    {"java/lang/StrictMath.cos", real_function<::cos>},
    {"java/lang/StrictMath.tan", real_function<::tan>},
    {"java/lang/String.intern",
     [](Interpreter& machine, Arguments in) {
       return Datum::of(machine.vm.heap.intern(machine.text_of(in[0])));
     }},
    {"java/lang/StringUTF16.isBigEndian", nothing},
    {"jdk/internal/misc/VM.getSavedProperty", nothing},
    {"sun/misc/VM.getSavedProperty", nothing},
    {"java/lang/System.getSecurityManager", nothing},
    {"java/util/concurrent/atomic/AtomicLong.VMSupportsCS8",
     [](Interpreter&, Arguments) { return Datum::of(1); }},
    {"java/security/AccessController.getContext", nothing},
    {"aqs/standin/Machine.noteThrow", note_throw},
    {"aqs/standin/Machine.unknownLong", [](Interpreter&, Arguments) { return kUnknown; }},
    {"aqs/standin/Machine.isKnown",
     [](Interpreter&, Arguments in) { return Datum::of(in[0].is_number() ? 1 : 0); }},
    {"aqs/standin/Machine.choose",
     [](Interpreter& machine, Arguments) { return Datum::of(machine.choose() ? 1 : 0); }},
    {"java/lang/ClassLoader.getSystemClassLoader", nothing},
    {"aqs/standin/Machine.isForUser",
     [](Interpreter& machine, Arguments) {
       return Datum::of(machine.site().function == machine.users_site().function ? 1 : 0);
     }},
    {"aqs/standin/Machine.assume",
     [](Interpreter& machine, Arguments in) {
       machine.vm.assumptions.insert(utf8_of(machine.text_of(in[0])));
       return Datum();
     }},
    {"aqs/standin/Machine.refuse",
     [](Interpreter& machine, Arguments in) -> Datum {
       throw Unfollowable(utf8_of(machine.text_of(in[0])));
     }},
};

/// The JVM's own housekeeping, and fences, which sequential consistency has no use for.
bool does_nothing(const Method& method) {
  const std::string& owner = method.owner->name;
  const std::string& name = method.name;
  return name == "registerNatives" || owner == "jdk/internal/misc/CDS" ||
         (owner.ends_with("/Reflection") &&
          (name.starts_with("register") || name == "getCallerClass")) ||
         (owner.ends_with("/Unsafe") &&
          (name.ends_with("Fence") || name == "ensureClassInitialized"));
}

}  // namespace

std::span<const NativeEntry> language_natives() { return kLanguageNatives; }

void bind_native(Method& method) {
  static const std::map<std::string_view, Native> natives = [] {
    std::map<std::string_view, Native> all;
    for (const auto table : {language_natives(), reflection_natives(), thread_natives()}) {
      for (const NativeEntry& entry : table) all.emplace(entry.method, entry.native);
    }
    return all;
  }();
  const std::string& owner = method.owner->name;
  // These are in one package or another, as the JDK goes.
  const bool has_moved = owner.ends_with("/Unsafe") || owner.ends_with("/SharedSecrets");
  const auto found =
      natives.find((has_moved ? method.owner->simple_name : owner) + "." + method.name);
  method.native = found != natives.end() ? found->second : does_nothing(method) ? nothing : nullptr;
  method.is_raw_access = is_unsafe_access(method);
}

const Primitive& primitive_of(char kind) {
  return *std::ranges::find(kPrimitives, kind, &Primitive::kind);
}

}  // namespace aqs::check::jvm
