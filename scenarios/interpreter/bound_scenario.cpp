#include "scenarios/interpreter/bound_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "models/specs/ghost_cell.hpp"
#include "scenarios/input/input_error.hpp"
#include "scenarios/syntax/names.hpp"
#include "scenarios/syntax/tokens.hpp"

namespace aqs::check {

BoundScenario::BoundScenario(Scenario scenario, const BindOptions& options)
    : scenario_(std::move(scenario)),
      objects_(scenario_.objects.size()),
      details_(objects_.size()) {
  if (options.fault) scenario_.settings.fault = *options.fault;

  for (const bool conditions : {false, true}) {
    for (std::size_t index = 0; index < objects_.size(); ++index) {
      if (scenario_.objects[index].is_condition() == conditions) order_.push_back(index);
    }
  }
  for (const std::size_t index : order_) create_object(index, options.custom);

  for (const std::size_t index : order_) {
    details_[index].action = bind(scenario_.objects[index].action);
    details_[index].action.silent = true;
  }
  for (const ThreadGroup& group : scenario_.groups) groups_.push_back(bind(group.code));
  finally_ = bind(scenario_.finally);
  finally_.alone = true;
}

std::optional<Address> BoundScenario::destroyed_flag(std::size_t object) const {
  const Details& details = details_[object];
  return details.destroyable ? std::optional(address_of(details.destroyed)) : std::nullopt;
}

CallSite BoundScenario::declaration(std::size_t object) const {
  return {scenario_.objects[object].name, site_of(scenario_.objects[object].span)};
}

void BoundScenario::create_object(std::size_t index, CustomProvider* provider) {
  const ObjectDeclaration& declaration = scenario_.objects[index];
  ObjectSetup setup{.arguments = declaration.arguments,
                    .fair = declaration.fair,
                    .lock = declaration.is_condition() ? objects_[declaration.lock].get() : nullptr,
                    .class_name = declaration.class_name,
                    .classes = provider};
  if (!declaration.action.instructions.empty()) {
    // One pointer fits inside a std::function, so an object that is never destroyed leaks nothing.
    setup.action = [action = &details_[index].action] { interpret(*action); };
  }
  try {
    objects_[index] = declaration.kind->make(setup);
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    fail_at(declaration.span, error.what());
  }
}

Routine BoundScenario::bind(const Code& code) {
  Routine routine{.objects = &objects_, .slots = code.slots};
  std::vector<std::size_t> locks;
  for (const Instruction& instruction : code.instructions) {
    BoundInstruction& bound = routine.instructions.emplace_back(BoundInstruction{instruction});
    bound.contract.call = {text_of(instruction.span), site_of(instruction.span)};
    const auto object = static_cast<std::size_t>(instruction.operand);
    if (instruction.opcode == Opcode::call) {
      bind_call(bound, locks);
    } else if (instruction.opcode == Opcode::destroy) {
      details_[object].destroyable = true;
      bound.object = objects_[object].get();
      bound.destroyed_flag = *destroyed_flag(object);
    }
  }
  routine.locks = locks.size();
  return routine;
}

void BoundScenario::bind_call(BoundInstruction& call, std::vector<std::size_t>& locks) {
  const auto index = static_cast<std::size_t>(call.operand);
  const ObjectDeclaration& declaration = scenario_.objects[index];
  const MethodInfo& method = *call.method;
  call.object = objects_[index].get();
  if (!call.object->supports(method)) {
    fail_at(call.span, fmt::format("the class of {} lacks the hook that '{}' needs",
                                   quote(declaration.name), method.name));
  }
  if (method.specification == nullptr) return;

  const Specification& specification = *method.specification;
  call.contract.specification = &specification;
  call.contract.kind = method.kind;
  const std::size_t owner = declaration.is_condition() ? declaration.lock : index;
  const Object& synchronizer = *objects_[owner];
  call.contract.state = synchronizer.specified_state();
  if (synchronizer.has_holds()) {
    if (std::ranges::count(locks, owner) == 0) locks.push_back(owner);
    call.holds = std::ranges::find(locks, owner) - locks.begin();
  }
  // As in Java, an untimed try barges, and a new reader may yield to a writer, fair or not.
  if (!specification.queues || method.kind == CallKind::attempt) return;
  call.contract.may_defer = declaration.fair || specification.gain.shared != 0;
  if (declaration.fair && !scenario_.settings.reclaim) call.fair_queue = synchronizer.queue();
}

std::string_view BoundScenario::text_of(const Span& span) {
  const std::string_view text = std::string_view(scenario_.text).substr(span.offset, span.size);
  if (text.find_first_of("\n\t") == std::string_view::npos) return text;
  return rewritten_.emplace_back(on_one_line(text));
}

CodeSite BoundScenario::site_of(const Span& span) const {
  return {.file = scenario_.file.c_str(), .line = span.line, .column = span.column};
}

void BoundScenario::fail_at(const Span& span, std::string cause) const {
  throw InputError(place_in(scenario_.file, scenario_.text, span.offset), std::move(cause));
}

}  // namespace aqs::check
