#include "checker/frontends/jvm/java_objects.hpp"

#include <fmt/format.h>

#include "checker/frontends/jvm/machine/driver.hpp"
#include "models/runtime/runtime.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check::jvm {
namespace {

/// Stands for the name that a scenario will give the object.
constexpr char kUnnamed = '\1';

[[gnu::noinline]] void show_call(Observer* observer, std::byte* place, const Method& adapter,
                                 Datum object, std::span<const Value> arguments) {
  const OwnHeapScope scope;
  const std::string name = name_at(reinterpret_cast<Address>(place));
  for (const auto& [member, rest] : JavaObjects::at(place)->members) member->name = name + rest;
  if (observer != nullptr)
    observer->begins(thread_of(self_word()),
                     {&adapter, object, {arguments.begin(), arguments.end()}});
}

[[gnu::noinline]] void show_ending(Observer& observer, const Method& adapter,
                                   const Ending& ending) {
  const OwnHeapScope scope;
  const std::string_view type =
      adapter.adapted != nullptr ? std::string_view(adapter.adapted->signature.result) : "";
  std::string outcome = "returns";
  if (ending.exception != nullptr) {
    outcome = "throws " + ending.exception->java_name;
  } else if (type.size() > 1 && adapter.signature.result == "J" && ending.value == kNullResult) {
    outcome += " null";
  } else if (type == "Z" || type == "Ljava/lang/Boolean;") {
    outcome += ending.value != 0 ? " true" : " false";
  } else if (adapter.signature.result == "J") {
    outcome += fmt::format(" {}", ending.value);
  }
  observer.ends(thread_of(self_word()), outcome);
}

[[noreturn, gnu::noinline]] void rethrow(const Ending& ending) {
  if (ending.exception->extends("java/lang/AssertionError"))
    fail(Failure::assertion, ending.description, ending.origin);
  throw Thrown(std::string(ending.description).c_str(), ending.exception->java_name.c_str());
}

}  // namespace

Datum JavaObjects::run_alone(Method& adapter, Datum object, std::span<const Value> arguments,
                             const std::string& member) const {
  Solo alone;
  Interpreter machine(machine_.vm, &alone);
  machine.begin(adapter, adapter_arguments(object, arguments));
  const Request end = machine.run();
  if (end.kind == Request::Kind::threw)
    throw ConstructorThrew(fmt::format("the constructor throws {}", end.op.text));
  if (end.kind != Request::Kind::returned) {
    throw Refused(!end.op.text.empty()
                      ? std::string(end.op.text)
                      : fmt::format("{}:{}: a constructor runs before the threads, so it cannot "
                                    "wait, wake one or use chance",
                                    machine.users_site().file, machine.users_site().line));
  }
  if (machine.result().is_zero())
    throw Refused(fmt::format("{} returns null", adapter.adapted->label));
  machine.word_of(machine.result(), kUnnamed + member);
  if (Observer* observer = machine.vm.observer)
    observer->made({&adapter, object, {arguments.begin(), arguments.end()}}, machine.result());
  return machine.result();
}

void JavaObjects::find_members(JavaObject& object, std::size_t first) const {
  Heap& heap = machine_.vm.heap;
  for (std::size_t birth = first; birth < heap.size(); ++birth) {
    if (heap[birth].name.starts_with(kUnnamed))
      object.members.emplace_back(&heap[birth], heap[birth].name.substr(1));
  }
}

Value JavaObjects::call(std::byte* place, Part part, Method& adapter,
                        std::span<const Value> arguments) const {
  const Datum object = at(place)->parts[static_cast<std::size_t>(part)];
  if (notes_are_taken()) show_call(machine_.vm.observer, place, adapter, object, arguments);
  const Ending ending = jvm::call(machine_, adapter, adapter_arguments(object, arguments));
  if (notes_are_taken() && machine_.vm.observer != nullptr)
    show_ending(*machine_.vm.observer, adapter, ending);
  if (ending.exception != nullptr) rethrow(ending);
  return adapter.signature.result == "J" ? ending.value : 0;
}

}  // namespace aqs::check::jvm
