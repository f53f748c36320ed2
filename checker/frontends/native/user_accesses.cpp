// The part of UserCall that follows loads and stores.

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

#include "checker/frontends/native/user_call.hpp"
#include "models/runtime/thread_heap.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMaxCellsAtOnce = 128;

bool is_mapped(Address address) {
  const auto page = static_cast<Address>(sysconf(_SC_PAGESIZE));
  unsigned char resident = 0;
  return mincore(reinterpret_cast<void*>(address / page * page), 1, &resident) == 0;
}

template <class T>
AddressRange range_of(const T& object) {
  return {reinterpret_cast<Address>(&object), sizeof(T)};
}

}  // namespace

bool UserCall::is_threads_own(Address address) const {
  // The user's frames lie between this call's owner and the instrumentation.
  const auto lowest = reinterpret_cast<Address>(AQS_THIS_FRAME);
  const AddressRange outermost = thread_ != nullptr ? range_of(*thread_) : range_of(*this);
  if (address >= lowest && address < outermost.start + outermost.size) return true;
  return thread_ != nullptr && ThreadHeap::owner_of(address) != nullptr &&
         ThreadHeap::owner_of(address) == ThreadHeap::active();
}

std::optional<std::size_t> UserCall::locate(Address address, std::size_t size, bool writes,
                                            const Frame* frame) const {
  if (size == 0 || is_threads_own(address)) return std::nullopt;
  const std::optional<std::size_t> offset = memory_.offset_of(address);
  if (offset && size <= ObjectMemory::storage_size(plugin_.entry().size) &&
      memory_.offset_of(address + size - 1)) {
    return is_constructor() ? std::nullopt : offset;
  }
  if (!writes &&
      (plugin_.is_read_only(address) || range_of(current_settings()).contains(address))) {
    return std::nullopt;
  }
  refuse_outside(address, frame);
}

void UserCall::refuse_outside(Address address, const Frame* frame) const {
  const CodeSite site = site_of(frame);
  if (is_node_address(address)) {
    refuse("uses a member of a node from Layer::make, which an audit cannot follow", site);
  }
  if (!is_mapped(address)) fail(Failure::memory, "follows a null or stray pointer", site);
  if (const std::string name = plugin_.global_at(address); !name.empty()) {
    refuse(fmt::format("uses the global or static variable '{}', which the checker cannot follow: "
                       "make it a member, or constexpr",
                       name),
           site);
  }
  refuse("uses memory outside itself and the heap memory that its constructor allocated", site);
}

UserCall::Cells UserCall::cells_in(std::size_t offset, std::size_t size,
                                   const CodeSite& site) const {
  std::optional<Cells> cells = memory_.cells_in(offset, size);
  const char* name = memory_.layout().member_at(offset).type.name;
  if (!cells) refuse(fmt::format("uses the same bytes of '{}' at two widths", name), site);
  if (cells->size() > kMaxCellsAtOnce) refuse(fmt::format("copies too much of '{}'", name), site);
  return std::move(*cells);
}

void UserCall::require_no_escape(Cell cell, Word value, const CodeSite& site) const {
  if (cell.type->bytes != sizeof(Address) || !is_threads_own(value)) return;
  refuse(fmt::format("stores in '{}' a pointer to a thread's stack, or to heap memory that a hook "
                     "allocated. The checker follows only the heap memory of the constructor",
                     cell.type->name),
         site);
}

void UserCall::expose(const Cells& cells, Ghost ghost, const CodeSite& site) const {
  // Other threads use the same bytes between these ops, so nothing goes there until all are done.
  std::vector<Word> values;
  values.reserve(cells.size());
  for (const Cell cell : cells) {
    values.push_back(perform({.kind = OpKind::read,
                              .ghost = ghost,
                              .cell = memory_.address_of(cell),
                              .type = cell.type,
                              .site = site}));
  }
  for (std::size_t i = 0; i < cells.size(); ++i) memory_.expose(cells[i], values[i]);
}

void UserCall::will_read(Address address, std::size_t size, const Frame* frame) {
  const std::optional<std::size_t> offset = locate(address, size, false, frame);
  if (!offset) return;
  const CodeSite& site = *find_site(frame);
  const Cells cells = cells_in(*offset, size, site);
  if (cells.empty()) return;

  // GCC announces the copy of a struct as its write, then its read, and only then makes it. So a
  // write that has changed nothing may be yet to come, and waits until after this read.
  const Cells written = cells_in(write_.offset, write_.size, site);
  const bool overlaps = *offset < write_.offset + write_.size && write_.offset < *offset + size;
  if (overlaps ||
      std::ranges::any_of(written, [&](Cell cell) { return memory_.is_changed(cell); })) {
    finish_write();
    return expose(cells, Ghost::no, site);
  }
  const Write waiting = std::exchange(write_, {});
  std::vector<Word> values;
  values.reserve(written.size());
  for (const Cell cell : written) values.push_back(memory_.take(cell));
  expose(cells, Ghost::no, site);
  for (std::size_t i = 0; i < written.size(); ++i) memory_.expose(written[i], values[i]);
  write_ = waiting;
}

void UserCall::will_write(Address address, std::size_t size, const Frame* frame) {
  const std::optional<std::size_t> offset = locate(address, size, true, frame);
  if (!offset) return;
  finish_write();
  const CodeSite* site = find_site(frame);
  const ObjectLayout::Member& member = memory_.layout().member_at(*offset);
  if (member.use == ObjectLayout::Member::Use::constant) {
    refuse(fmt::format("writes to its const member '{}'", member.type.name), *site);
  }
  // The store may cover only part of a cell, as that of a bit-field does. Whoever changes the cell
  // between this look and the write is in a race with the write.
  expose(cells_in(*offset, size, *site), Ghost::glued, *site);
  write_ = {*offset, size, site};
}

void UserCall::finish_write() {
  if (write_.size == 0) return;
  const Write write = std::exchange(write_, {});
  const Cells cells = cells_in(write.offset, write.size, *write.site);
  std::vector<Word> values;
  values.reserve(cells.size());
  for (const Cell cell : cells) values.push_back(memory_.take(cell));
  for (std::size_t i = 0; i < cells.size(); ++i) {
    require_no_escape(cells[i], values[i], *write.site);
    perform({.kind = OpKind::write,
             .cell = memory_.address_of(cells[i]),
             .type = cells[i].type,
             .operand = values[i],
             .site = *write.site});
  }
}

Word UserCall::atomic(Op op, Address address, std::size_t size, const Frame* frame) {
  const std::optional<std::size_t> offset = locate(address, size, op.kind != OpKind::load, frame);
  op.site = site_of(frame);
  const Cells cells = offset ? cells_in(*offset, size, op.site) : Cells{};
  if (cells.empty()) {
    const CellType type{.bytes = static_cast<std::uint8_t>(size)};
    op.cell = address;
    op.type = &type;
    return perform_on_memory(op);
  }
  const Cell cell = cells.front();
  if (cell.offset != *offset || cell.type->bytes != size) {
    refuse(fmt::format("uses '{}' as an atomic of another size", cell.type->name), op.site);
  }
  require_no_escape(cell, op.operand, op.site);
  op.cell = memory_.address_of(cell);
  op.type = cell.type;
  return perform(op);
}

}  // namespace aqs::check
