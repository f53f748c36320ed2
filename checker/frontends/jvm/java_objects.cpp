#include "checker/frontends/jvm/java_objects.hpp"

#include <fmt/format.h>

#include "checker/frontends/jvm/machine/driver.hpp"
#include "models/runtime/runtime.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check::jvm {
namespace {

/// Stands for the name that a scenario will give the object.
constexpr char kUnnamed = '\1';

[[gnu::noinline]] void name_members(std::byte* place) {
  const OwnHeapScope scope;
  const std::string name = name_at(reinterpret_cast<Address>(place));
  for (const auto& [object, rest] : JavaObjects::at(place)->members) object->name = name + rest;
}

[[noreturn, gnu::noinline]] void rethrow(const Ending& ending) {
  if (ending.exception->extends("java/lang/AssertionError"))
    fail(Failure::assertion, ending.description, ending.origin);
  throw Thrown(ending.description.data(), ending.exception->java_name.c_str());
}

}  // namespace

Datum JavaObjects::run_alone(Method& adapter, Datum object, std::span<const Value> arguments, const std::string& member) const {
  Solo alone;
  Interpreter machine(machine_.vm, &alone);
  machine.begin(adapter, adapter_arguments(object, arguments));
  const Request end = machine.run();
  if (end.kind == Request::Kind::threw) throw ConstructorThrew(fmt::format("the constructor throws {}", end.op.text));
  if (end.kind != Request::Kind::returned) {
    throw Refused(!end.op.text.empty() ? std::string(end.op.text)
                      : fmt::format("{}:{}: a constructor runs before the threads, so it cannot wait, wake one or use chance",
                                    machine.users_site().file, machine.users_site().line));
  }
  machine.word_of(machine.result(), kUnnamed + member);
  return machine.result();
}

void JavaObjects::find_members(JavaObject& object, std::size_t first) const {
  Heap& heap = machine_.vm.heap;
  for (std::size_t birth = first; birth < heap.size(); ++birth) {
    if (heap[birth].name.starts_with(kUnnamed)) object.members.emplace_back(&heap[birth], heap[birth].name.substr(1));
  }
}

Value JavaObjects::call(std::byte* place, Part part, Method& adapter, std::span<const Value> arguments) const {
  if (notes_are_taken()) name_members(place);
  const Ending ending = jvm::call(machine_, adapter, adapter_arguments(at(place)->parts[static_cast<std::size_t>(part)], arguments));
  if (ending.exception != nullptr) rethrow(ending);
  return adapter.signature.result == "J" ? ending.value : 0;
}

}  // namespace aqs::check::jvm
