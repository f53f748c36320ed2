#include "checker/frontends/native/debug_info/public_methods.hpp"

#include <dwarf.h>

#include <algorithm>

namespace aqs::check {
namespace {

void add_public_methods(Dwarf_Die type, MethodArities& methods) {
  dwarf_peel_type(&type, &type);
  const std::string_view class_name = name_of_die(type).substr(0, name_of_die(type).find('<'));
  if (class_name == "Synchronizer") return;
  const Dwarf_Word usual =
      dwarf_tag(&type) == DW_TAG_class_type ? DW_ACCESS_private : DW_ACCESS_public;
  for (Dwarf_Die child : children_of(type)) {
    if (number_of(child, DW_AT_accessibility).value_or(usual) != DW_ACCESS_public) continue;
    if (dwarf_tag(&child) == DW_TAG_inheritance) add_public_methods(*type_of(child), methods);
    const std::string_view name = name_of_die(child);
    if (dwarf_tag(&child) != DW_TAG_subprogram || name == class_name || name.starts_with('~') ||
        name == "operator=" || name.ends_with('>') ||
        dwarf_hasattr(&child, DW_AT_artificial) != 0 || dwarf_hasattr(&child, DW_AT_deleted) != 0) {
      continue;
    }
    methods.emplace(name, std::ranges::count_if(children_of(child), [](Dwarf_Die parameter) {
                      return dwarf_tag(&parameter) == DW_TAG_formal_parameter &&
                             dwarf_hasattr(&parameter, DW_AT_artificial) == 0;
                    }));
  }
}

}  // namespace

MethodArities public_methods_of(const DebugFile& file) {
  MethodArities methods;
  if (const std::optional<Dwarf_Die> type = file.audited_class())
    add_public_methods(*type, methods);
  return methods;
}

}  // namespace aqs::check
