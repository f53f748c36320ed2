#include "checker/frontends/jvm/adapters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/machine/assembler.hpp"

namespace aqs::check::jvm {
namespace {

const std::string kTimeUnit = "Ljava/util/concurrent/TimeUnit;";
const std::string kAnyObject = "Ljava/lang/Object;";
constexpr std::size_t kMostEnumerators = 8;

/// How an argument is made.
enum class Making : std::uint8_t {
  impossible,
  number,
  truth,
  boxed_int,
  text,
  enumerator,
  time,
  unit,
  duration,
  nanos
};

bool is_one_of(std::string_view type, std::initializer_list<std::string_view> classes) {
  return std::ranges::any_of(
      classes, [&](std::string_view name) { return type == fmt::format("Ljava/lang/{};", name); });
}

Class* enum_named(ClassLoader& classes, const std::string& type) {
  Class* found = type[0] == 'L' ? classes.find(type.substr(1, type.size() - 2)) : nullptr;
  return found != nullptr && found->access.has(Access::kEnum) ? found : nullptr;
}

Making making_of(ClassLoader& classes, const Method& method, std::size_t position) {
  const std::vector<std::string>& types = method.signature.parameters;
  const std::string& type = types[position];
  const bool is_last = position + 1 == types.size();
  if (type == kTimeUnit) return Making::unit;
  if (type.size() == 1 && !is_last && types[position + 1] == kTimeUnit) return Making::time;
  if (type == "J" && is_last && method.name.ends_with("Nanos")) return Making::nanos;
  if (type == "Ljava/time/Duration;") return Making::duration;
  if (type == "Z" || is_one_of(type, {"Boolean"})) return Making::truth;
  if (type.size() == 1 || is_one_of(type, {"Integer", "Long"})) return Making::number;
  if (is_one_of(type, {"Object", "Number", "Comparable"})) return Making::boxed_int;
  if (is_one_of(type, {"String", "CharSequence"})) return Making::text;
  return enum_named(classes, type) != nullptr ? Making::enumerator : Making::impossible;
}

Returns returns_of(ClassLoader& classes, const std::string& type) {
  if (type == "Z") return Returns::truth;
  const bool is_number =
      std::string_view("BCSIJ").find(type) != std::string_view::npos ||
      is_one_of(type, {"Object", "Number", "Comparable", "Integer", "Long", "Boolean", "String"}) ||
      enum_named(classes, type) != nullptr;
  return is_number ? Returns::number : Returns::nothing;
}

void make_argument(Assembler& out, Making making, const std::string& type, bool never_waits) {
  switch (making) {
    case Making::time:
    case Making::nanos:
      out.push_number(never_waits ? 0 : making == Making::nanos ? 1'000'000'000 : 1, true);
      return out.convert("J", type);
    case Making::unit:
      return out.use_field(Opcode::getstatic, "java/util/concurrent/TimeUnit", "SECONDS", type);
    case Making::duration:
      out.push_number(1, true);
      return out.invoke(Opcode::invokestatic, "java/time/Duration", "ofSeconds", "(J)" + type);
    default: out.load_next();
  }
  switch (making) {
    case Making::boxed_int: return out.convert("J", "Ljava/lang/Integer;");
    case Making::text:
      return out.invoke(Opcode::invokestatic, kMachineClass, "textOf", "(J)Ljava/lang/String;");
    case Making::enumerator:
      out.emit(Opcode::ldc_w,
               {.tag = Constant::Tag::type, .owner = type.substr(1, type.size() - 2)});
      return out.invoke(Opcode::invokestatic, kMachineClass, "constantOf",
                        "(JLjava/lang/Class;)" + kAnyObject);
    default: return out.convert("J", type);
  }
}

}  // namespace

std::optional<UserMethod> describe_method(ClassLoader& classes, const Method& method) {
  const Returns returns = returns_of(classes, method.signature.result);
  UserMethod described{
      .name = method.name,
      .kind = returns == Returns::truth ? CallKind::attempt : CallKind::action,
      .returns = returns,
      .is_own = true,
      .drops_result = returns == Returns::nothing && method.signature.result != "V",
      .may_return_null = returns == Returns::number && method.signature.result.size() > 1};
  if (std::ranges::count(method.info->exceptions, "java/lang/InterruptedException") != 0 &&
      returns != Returns::truth)
    described.kind = CallKind::interruptible;
  for (std::size_t position = 0; position < method.signature.parameters.size(); ++position) {
    const Making making = making_of(classes, method, position);
    if (making == Making::impossible) return std::nullopt;
    if (making >= Making::time) {
      described.kind = CallKind::timed;
      continue;
    }
    UserParameter& parameter = described.parameters.emplace_back();
    if (making == Making::truth) parameter.type = UserParameter::Type::truth;
    if (making != Making::enumerator) continue;
    parameter.type = UserParameter::Type::enumeration;
    for (const Field& field : enum_named(classes, method.signature.parameters[position])->fields) {
      if (field.access.has(Access::kEnum) && parameter.enumerators.size() < kMostEnumerators)
        parameter.enumerators.push_back(std::ssize(parameter.enumerators));
    }
  }
  if (described.parameters.size() > kMaxMethodArguments) return std::nullopt;
  return described;
}

Method& adapter_for(ClassLoader& classes, const Method& method, bool never_waits) {
  const std::string& owner = method.owner->name;
  std::string name =
      fmt::format("{}$Adapter${}{}{}", owner, method.name, method.info->descriptor, never_waits);
  std::ranges::replace_if(name, [](char letter) { return letter == ';' || letter == '['; }, '_');
  const bool constructs = method.name == "<init>";
  const std::string& result = method.signature.result;
  const Returns returns = returns_of(classes, result);
  const bool gives_object = constructs || (returns == Returns::nothing && result.size() > 1);

  Assembler out(name);
  out.begin("call",
            fmt::format("({}JJJ){}", kAnyObject,
                        gives_object                  ? kAnyObject
                        : returns == Returns::nothing ? "V"
                                                      : "J"),
            true);
  out.load_next();
  if (constructs || method.is(Access::kStatic)) out.emit(Opcode::pop);
  if (constructs) out.make(owner);
  for (std::size_t position = 0; const std::string& type : method.signature.parameters) {
    make_argument(out, making_of(classes, method, position++), type, never_waits);
  }
  out.invoke(constructs                   ? Opcode::invokespecial
             : method.is(Access::kStatic) ? Opcode::invokestatic
                                          : Opcode::invokevirtual,
             owner, method.name, method.info->descriptor);
  if (returns == Returns::number && result.size() > 1) {
    out.invoke(Opcode::invokestatic, kMachineClass, "numberOf", fmt::format("({})J", kAnyObject));
  } else if (!gives_object) {
    out.convert(result, returns == Returns::nothing ? "V" : "J");
  }
  out.end();
  Method& adapter = classes.define(std::move(out.file())).methods.front();
  adapter.adapted = &method;
  adapter.never_waits = never_waits;
  for (std::size_t position = 0; position < method.signature.parameters.size(); ++position)
    adapter.takes_time |= making_of(classes, method, position) >= Making::time;
  return adapter;
}

AdapterArguments adapter_arguments(Datum object, std::span<const Value> numbers) {
  AdapterArguments arguments{object};
  for (std::size_t at = 0; at < numbers.size(); ++at)
    arguments.at(1 + 2 * at) = Datum::of(numbers[at]);
  return arguments;
}

}  // namespace aqs::check::jvm
