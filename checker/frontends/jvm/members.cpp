#include "checker/frontends/jvm/members.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <iterator>

namespace aqs::check::jvm {

std::vector<const Method*> own_methods(ClassLoader& classes, Class& audited) {
  std::vector<Class*> types;
  for (Class* type = &audited;
       type->super != nullptr && type->name != kQueueClass && type->name != kLongQueueClass;
       type = type->super) {
    types.push_back(type);
  }
  std::ranges::copy_if(audited.interfaces, std::back_inserter(types), &Class::is_users);
  std::vector<const Method*> all;
  for (Class* type : types) {
    for (Method& method : type->methods) {
      if (method.is(Access::kPrivate | Access::kSynthetic | Access::kAbstract) ||
          method.name.starts_with('<') || method.hook ||
          classes.load(kObjectClass).find_method(method.name, method.info->descriptor) != nullptr) {
        continue;
      }
      // javac gives a public class a bridge to what it inherits from one that is not public.
      const Method* chosen = method.is(Access::kStatic) ? &method : audited.select(method);
      const bool is_inherited =
          chosen != nullptr && chosen->is(Access::kBridge) && !type->access.has(Access::kPublic);
      if (chosen == &method || is_inherited) all.push_back(&method);
    }
  }
  // A class that only its package can see has no public face.
  const auto is_public = [](const Method* method) { return method->is(Access::kPublic); };
  if (std::ranges::any_of(all, is_public) && audited.access.has(Access::kPublic))
    std::erase_if(all, std::not_fn(is_public));
  return all;
}

std::vector<Datum> members_of(Datum wrapper, const Class& type) {
  const InitialObject& object = wrapper.initial();
  std::vector<Datum> members;
  for (const Field* field : object.type->slots) {
    const Word word = field != nullptr && field->kind() == 'L' ? object.cells[field->slot] : 0;
    const Datum member{Datum::Tag::initial, static_cast<std::int64_t>(word)};
    if (word != 0 && member.initial().type->is_subtype_of(type)) members.push_back(member);
  }
  return members;
}

Datum member_of(Datum wrapper, const Class& type) {
  const std::vector<Datum> members = members_of(wrapper, type);
  if (!members.empty()) return members[0];
  throw Refused(
      fmt::format("{} has no constructor that takes only numbers, and a new {} holds none: audit "
                  "a small class of yours that makes one",
                  type.java_name, wrapper.initial().type->java_name));
}

}  // namespace aqs::check::jvm
