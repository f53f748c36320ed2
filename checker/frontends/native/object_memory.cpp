#include "checker/frontends/native/object_memory.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace aqs::check {
namespace {

constexpr std::size_t rounded_up(std::size_t size, std::size_t unit) {
  return (size + unit - 1) / unit * unit;
}

constexpr std::size_t plane_bytes_for(std::size_t object_size) {
  return rounded_up(object_size, sizeof(Word)) + ObjectMemory::kHeapBytes;
}

}  // namespace

ObjectMemory::ObjectMemory(std::byte* storage, const ObjectLayout& layout, std::size_t object_size)
    : storage_(storage),
      layout_(layout),
      object_size_(object_size),
      plane_bytes_(plane_bytes_for(object_size)) {}

std::size_t ObjectMemory::storage_size(std::size_t object_size) {
  return plane_count * plane_bytes_for(object_size) + sizeof(std::size_t);
}

std::size_t& ObjectMemory::heap_used() const {
  return *reinterpret_cast<std::size_t*>(at(plane_count));
}

std::optional<std::size_t> ObjectMemory::offset_of(Address address) const {
  const std::size_t offset = address - reinterpret_cast<Address>(storage_);
  return offset < used() ? std::optional(offset) : std::nullopt;
}

std::byte* ObjectMemory::allocate(std::size_t size, std::size_t alignment) const {
  const auto base = reinterpret_cast<Address>(storage_);
  const std::size_t offset = rounded_up(base + used(), alignment) - base;
  if (size > kHeapBytes || offset + size > plane_bytes_) return nullptr;
  heap_used() = offset + size - object_size_;
  return at(real, offset);
}

void ObjectMemory::freeze() const {
  std::memcpy(at(known), at(real), used());
  std::memcpy(at(initial), at(real), used());
}

bool ObjectMemory::claim_width(std::size_t offset, std::size_t width) const {
  const std::span bytes(at(widths, offset), width);
  const auto mark = static_cast<std::byte>(width);
  if (std::ranges::any_of(bytes, [&](std::byte b) { return b != std::byte{0} && b != mark; })) {
    return false;
  }
  std::ranges::fill(bytes, mark);
  return true;
}

std::optional<std::vector<ObjectMemory::Cell>> ObjectMemory::cells_in(std::size_t offset,
                                                                      std::size_t size) const {
  using Use = ObjectLayout::Member::Use;
  std::vector<Cell> cells;
  for (const std::size_t end = offset + size; offset < end;) {
    const ObjectLayout::Member& member = layout_.member_at(offset);
    const std::size_t member_end = member.offset + member.size;
    if (member.use != Use::untyped) {
      if (member.use == Use::cell) cells.push_back({member.offset, &member.type});
      offset = member_end;
      continue;
    }
    const std::size_t alignment = std::size_t{1} << std::countr_zero(offset | sizeof(Word));
    const std::size_t width =
        std::min(alignment, std::bit_floor(std::min(end, member_end) - offset));
    if (!claim_width(offset, width)) return std::nullopt;
    cells.push_back({offset, &layout_.untyped_cell(offset, width)});
    offset += width;
  }
  return cells;
}

Address ObjectMemory::address_of(Cell cell) const {
  return reinterpret_cast<Address>(at(initial, cell.offset));
}

void ObjectMemory::expose(Cell cell, Word value) const {
  std::memcpy(at(real, cell.offset), &value, cell.type->bytes);
  std::memcpy(at(known, cell.offset), &value, cell.type->bytes);
}

bool ObjectMemory::is_changed(Cell cell) const {
  return std::memcmp(at(real, cell.offset), at(known, cell.offset), cell.type->bytes) != 0;
}

Word ObjectMemory::take(Cell cell) const {
  Word value = 0;
  std::memcpy(&value, at(real, cell.offset), cell.type->bytes);
  expose(cell, value);
  return value;
}

std::optional<std::size_t> ObjectMemory::take_all() const {
  if (std::memcmp(at(real), at(known), used()) == 0) return std::nullopt;
  const std::byte* changed = std::mismatch(at(real), at(real, used()), at(known)).first;
  std::memcpy(at(known), at(real), used());
  return changed - at(real);
}

}  // namespace aqs::check
