#include "checker/frontends/native/debug_info/object_layout.hpp"

#include <dwarf.h>
#include <fmt/format.h>

#include <limits>
#include <stdexcept>

#include "models/runtime/thread_heap.hpp"

namespace aqs::check {
namespace {

using Use = ObjectLayout::Member::Use;

/// Traces hold no addresses, which would differ from run to run.
std::string_view pointer_name(Word value) { return value == 0 ? "null" : "a pointer"; }

std::size_t size_of(Dwarf_Die type) {
  Dwarf_Word size = 0;
  return dwarf_aggregate_size(&type, &size) == 0 ? size : 0;
}

/// `type` without typedefs and qualifiers.
Dwarf_Die peeled(Dwarf_Die type, bool& is_const) {
  for (;;) {
    const int tag = dwarf_tag(&type);
    is_const = is_const || tag == DW_TAG_const_type;
    const std::optional<Dwarf_Die> inner = type_of(type);
    if (!inner || (tag != DW_TAG_const_type && tag != DW_TAG_volatile_type &&
                   tag != DW_TAG_typedef && tag != DW_TAG_restrict_type)) {
      return type;
    }
    type = *inner;
  }
}

bool is_standard_atomic(Dwarf_Die type) {
  const std::string_view name = name_of_die(type);
  return name.starts_with("atomic<") || name == "atomic_flag";
}

CellType cell_type_of(Dwarf_Die type) {
  CellType cell{.shape = CellType::Shape::unsigned_integer};
  bool ignored = false;
  const int tag = dwarf_tag(&type);
  const Dwarf_Word encoding = number_of(type, DW_AT_encoding).value_or(0);
  if (is_standard_atomic(type)) {
    for (Dwarf_Die child : children_of(type)) {
      if (dwarf_tag(&child) != DW_TAG_template_type_parameter) continue;
      return cell_type_of(peeled(*type_of(child), ignored));
    }
  }
  if (name_of_die(type) == "ThreadRef") {
    cell.shape = CellType::Shape::thread;
  } else if (encoding == DW_ATE_boolean || name_of_die(type) == "atomic_flag") {
    cell.shape = CellType::Shape::boolean;
  } else if (encoding == DW_ATE_signed || encoding == DW_ATE_signed_char ||
             tag == DW_TAG_enumeration_type) {
    cell.shape = CellType::Shape::signed_integer;
  } else if (tag == DW_TAG_pointer_type) {
    cell.value_name = pointer_name;
  }
  return cell;
}

/// The standard library's own member names would only get in the way.
std::string member_path(const std::string& owner, std::string_view member) {
  if (member.starts_with("_vptr")) return "vtable";
  if (member.empty() || member.starts_with("_M_") || member.starts_with("__")) return owner;
  return owner.empty() ? std::string(member) : fmt::format("{}.{}", owner, member);
}

}  // namespace

ObjectLayout::ObjectLayout(const DebugFile& file, std::size_t size) {
  const std::optional<Dwarf_Die> type = file.audited_class();
  if (!type) throw std::runtime_error("the compiler did not describe the class");
  add_object(*type, 0, "", false);
  if (members_.empty()) add(0, size, Use::constant, "padding");

  add(size, std::numeric_limits<std::size_t>::max() - size, Use::untyped, "heap");
  std::size_t end = 0;
  for (const auto& [offset, member] : std::map(members_)) {
    if (offset < end) throw std::runtime_error(fmt::format("'{}' overlaps", member.type.name));
    if (offset > end) add(end, offset - end, Use::untyped, "padding");
    end = offset + member.size;
  }
}

void ObjectLayout::add(std::size_t offset, std::size_t size, Use use, const std::string& name,
                       CellType type) {
  if (size == 0) return;
  type.name = names_.emplace_back(name).c_str();
  type.bytes = static_cast<std::uint8_t>(size);
  members_.emplace(offset, Member{offset, size, use, type});
}

void ObjectLayout::add_object(Dwarf_Die type, std::size_t offset, const std::string& name,
                              bool is_const) {
  type = peeled(type, is_const);
  const int tag = dwarf_tag(&type);
  const std::size_t size = size_of(type);
  const std::string_view type_name = name_of_die(type);
  const bool is_class = tag == DW_TAG_class_type || tag == DW_TAG_structure_type;
  const bool is_cell = is_class && type_name.starts_with("Cell<");

  if (tag == DW_TAG_array_type) {
    add_elements(type, offset, name, is_const);
  } else if (is_class && !is_cell && !is_standard_atomic(type) && type_name != "ThreadRef") {
    add_members(type, offset, name, is_const);
  } else if (is_cell || is_const || tag == DW_TAG_reference_type) {
    add(offset, size, Use::constant, name);
  } else if (tag == DW_TAG_union_type || size > sizeof(Word)) {
    add(offset, size, Use::untyped, name);
  } else {
    add(offset, size, Use::cell, name, cell_type_of(type));
  }
}

void ObjectLayout::add_members(Dwarf_Die type, std::size_t offset, const std::string& name,
                               bool is_const) {
  for (Dwarf_Die child : children_of(type)) {
    const int tag = dwarf_tag(&child);
    if (tag != DW_TAG_member && tag != DW_TAG_inheritance) continue;
    const std::string path = member_path(name, name_of_die(child));
    const std::optional<Dwarf_Word> place = number_of(child, DW_AT_data_member_location);
    if (const std::optional<Dwarf_Word> bit = number_of(child, DW_AT_data_bit_offset)) {
      bit_fields_.emplace(offset + *bit / 8, path);
    } else if (place && !number_of(child, DW_AT_bit_size)) {
      add_object(*type_of(child), offset + *place, path, is_const);
    }
  }
}

void ObjectLayout::add_elements(Dwarf_Die array, std::size_t offset, const std::string& name,
                                bool is_const) {
  const Dwarf_Die element = *type_of(array);
  const std::size_t stride = size_of(element);
  for (std::size_t at = 0; stride != 0 && at < size_of(array); at += stride) {
    add_object(element, offset + at, fmt::format("{}[{}]", name, at / stride), is_const);
  }
}

const ObjectLayout::Member& ObjectLayout::member_at(std::size_t offset) const {
  return std::prev(members_.upper_bound(offset))->second;
}

const CellType& ObjectLayout::untyped_cell(std::size_t offset, std::size_t size) const {
  // This table outlives the thread that happens to extend it.
  ThreadHeap* const heap = ThreadHeap::activate(nullptr);
  const auto [entry, added] = untyped_cells_.try_emplace({offset, size});
  if (added) {
    const Member& member = member_at(offset);
    std::string& name = names_.emplace_back(member.type.name);
    if (const auto field = bit_fields_.find(offset); field != bit_fields_.end()) {
      name = field->second;
    } else if (member.size != size) {
      name += fmt::format("[byte {}]", offset - member.offset);
    }
    entry->second = {.name = name.c_str(), .bytes = static_cast<std::uint8_t>(size)};
  }
  ThreadHeap::activate(heap);
  return entry->second;
}

}  // namespace aqs::check
