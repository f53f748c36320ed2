#include "checker/frontends/native/debug_info/debug_file.hpp"

#include <dwarf.h>
#include <fcntl.h>
#include <unistd.h>

#include <stdexcept>

namespace aqs::check {

DebugFile::DebugFile(const std::filesystem::path& path)
    : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      dwarf_(dwarf_begin(descriptor_, DWARF_C_READ)) {
  for (Dwarf_CU* unit = nullptr;
       dwarf_get_units(dwarf_, unit, &unit, nullptr, nullptr, &unit_, nullptr) == 0;) {
    if (name_of_die(unit_).ends_with("entry.hpp")) return;
  }
  dwarf_end(dwarf_);
  close(descriptor_);
  throw std::runtime_error(path.string() + " is damaged or has no debug information: delete it");
}

DebugFile::~DebugFile() {
  dwarf_end(dwarf_);
  close(descriptor_);
}

std::optional<Dwarf_Die> DebugFile::audited_class() const {
  for (const Dwarf_Die die : children_of(unit_)) {
    if (name_of_die(die) == "aqs_audited_object") return type_of(*type_of(die));
  }
  return std::nullopt;
}

std::vector<Dwarf_Die> children_of(Dwarf_Die die) {
  std::vector<Dwarf_Die> children;
  for (int end = dwarf_child(&die, &die); end == 0; end = dwarf_siblingof(&die, &die)) {
    children.push_back(die);
  }
  return children;
}

std::string_view name_of_die(Dwarf_Die die) {
  const char* name = dwarf_diename(&die);
  return name != nullptr ? name : "";
}

std::optional<Dwarf_Word> number_of(Dwarf_Die die, unsigned attribute) {
  Dwarf_Attribute value;
  Dwarf_Word number = 0;
  if (dwarf_formudata(dwarf_attr(&die, attribute, &value), &number) != 0) return std::nullopt;
  return number;
}

std::optional<Dwarf_Die> type_of(Dwarf_Die die) {
  Dwarf_Attribute value;
  if (dwarf_formref_die(dwarf_attr_integrate(&die, DW_AT_type, &value), &die) == nullptr) {
    return std::nullopt;
  }
  return die;
}

}  // namespace aqs::check
