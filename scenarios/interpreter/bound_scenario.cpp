#include "scenarios/interpreter/bound_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "models/specs/ghost_cell.hpp"
#include "scenarios/input/input_error.hpp"
#include "scenarios/syntax/names.hpp"
#include "scenarios/syntax/tokens.hpp"

namespace aqs::check {

/// Turns the failure of `action` into an error at `span`.
template <class Action>
void BoundScenario::blaming(const Span& span, Action action) const {
  try {
    action();
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    fail_at(span, error.what());
  }
}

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
  ThreadIndex threads = 1;
  for (const ThreadGroup& group : scenario_.groups) {
    groups_.push_back(bind(group.code, group.named));
    threads += group.count;
  }
  finally_ = bind(scenario_.finally);
  finally_.alone = true;

  if (const std::optional<AuditDeclaration>& audit = scenario_.audit) {
    blaming(audit->span, [&] {
      referee_ = options.custom->referee_for(
          *objects_[audit->object]->custom_class(), audit->terms,
          {scenario_.objects[audit->object].class_arguments, audited_calls_, threads});
    });
  }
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
                    .class_arguments = declaration.class_arguments,
                    .classes = provider};
  // An audit learns what the class does from all of its methods.
  const std::optional<AuditDeclaration>& audit = scenario_.audit;
  setup.methods = {.names = declaration.methods_called,
                   .all = audit && audit->object == index && audit->terms.contract.empty()};
  if (!declaration.action.instructions.empty()) {
    // One pointer fits inside a std::function, so an object that is never destroyed leaks nothing.
    setup.action = [action = &details_[index].action] { interpret(*action); };
  }
  blaming(declaration.span, [&] { objects_[index] = declaration.kind->make(setup); });
  const CustomClass* type = objects_[index]->custom_class();
  scenario_.settings.races_are_legal |= type != nullptr && type->is_java();
}

Routine BoundScenario::bind(const Code& code, bool may_be_interrupted) {
  Routine routine{.objects = &objects_, .slots = code.slots};
  std::vector<std::size_t> locks;
  for (const Instruction& instruction : code.instructions) {
    BoundInstruction& bound = routine.instructions.emplace_back(BoundInstruction{instruction});
    bound.contract.call = {text_of(instruction.span), site_of(instruction.span)};
    const auto object = static_cast<std::size_t>(instruction.operand);
    if (instruction.opcode == Opcode::call) {
      bind_call(bound, locks);
    } else if (instruction.opcode == Opcode::call_custom) {
      bind_custom_call(code, routine.instructions.size() - 1, bound, may_be_interrupted);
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

const UserMethod& BoundScenario::user_method_of(const Instruction& call) const {
  const auto index = static_cast<std::size_t>(call.operand);
  const UserMethod* namesake = nullptr;
  std::vector<std::string_view> names;
  for (const UserMethod& method : objects_[index]->custom_class()->methods()) {
    if (std::ranges::count(names, method.name) == 0) names.push_back(method.name);
    if (method.name != call.method_name && method.alias != call.method_name) continue;
    if (method.parameters.size() == call.argument_count) return method;
    if (namesake == nullptr || method.role) namesake = &method;
  }
  const ObjectDeclaration& object = scenario_.objects[index];
  if (namesake != nullptr) {
    if (namesake->role && call.argument_count == 0) return *namesake;  // Its amount is 1.
    fail_at(call.span, fmt::format("'{}' takes {}{}", namesake->name,
                                   counted(namesake->parameters.size(), "arguments"),
                                   namesake->kind == CallKind::timed ? ", and no duration" : ""));
  }
  if (!object.is_condition() &&
      std::ranges::count(inherited_methods(), call.method_name, &UserMethod::name) != 0) {
    fail_at(call.span, fmt::format("the class of {} lacks the hook that '{}' needs",
                                   quote(object.name), call.method_name));
  }
  const std::set<std::string> others = objects_[index]->custom_class()->uncallable_methods();
  std::ranges::copy_if(others, std::back_inserter(names),
                       [&](const std::string& name) { return name != call.method_name; });
  fail_at(call.span,
          fmt::format("{} has no public method {} that a scenario can call{}", describe(object),
                      quote(call.method_name), advice_on_method(call.method_name, names)));
}

void BoundScenario::bind_custom_call(const Code& code, std::size_t position, BoundInstruction& call,
                                     bool may_be_interrupted) {
  const auto index = static_cast<std::size_t>(call.operand);
  call.object = objects_[index].get();
  call.user_method = &user_method_of(call);
  if (call.user_method->returns == Returns::nothing && !call.is_statement) {
    fail_at(call.span, quote(call.contract.call.text) + " returns no number");
  }
  if (!scenario_.audit || scenario_.audit->object != index) return;

  MethodCall made{.method = static_cast<std::size_t>(call.user_method -
                                                     call.object->custom_class()->methods().data()),
                  .may_be_interrupted = may_be_interrupted};
  for (std::size_t at = position - call.argument_count; at < position; ++at) {
    made.arguments.push_back(code.instructions[at].operand);
  }
  made.arguments.resize(call.user_method->parameters.size(), 1);
  const auto known = std::ranges::find(audited_calls_, made);
  if (known - audited_calls_.begin() == kAnyCall) {
    fail_at(call.span,
            fmt::format("too many different calls for an audit: the limit is {}", kAnyCall));
  }
  call.call_id = static_cast<CallId>(known - audited_calls_.begin());
  call.data = &data_;
  call.is_result_ignored = scenario_.audit->terms.ignored_results.contains(call.user_method->name);
  if (known == audited_calls_.end()) audited_calls_.push_back(std::move(made));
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
