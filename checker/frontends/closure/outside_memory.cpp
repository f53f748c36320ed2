#include "checker/frontends/closure/outside_memory.hpp"

#include <link.h>
#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <limits>
#include <string>
#include <utility>

#include "models/runtime/thread_heap.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kStackBytes = std::size_t{64} << 10;
constexpr std::size_t kBytesBehindPointer = 256;
constexpr int kPointerDepth = 2;
constexpr std::size_t kMaxRegions = 128;
/// About a second of copying. The steps after that go unwatched.
constexpr std::uint64_t kMaxBytesCopied = std::uint64_t{4} << 30;

constexpr const char* kGlobal = "a global or static variable";

/// Where the main thread's allocations begin.
Address heap_start() {
  std::ifstream mappings("/proc/self/maps");
  for (std::string line; std::getline(mappings, line);) {
    if (line.ends_with("[heap]")) return std::stoull(line, nullptr, 16);
  }
  return std::numeric_limits<Address>::max();
}

/// The table that the dynamic linker fills in as functions are first called.
std::pair<Address, Address> lazy_bindings(const ElfW(Dyn) * entry) {
  constexpr std::size_t kReservedSlots = 3;
  Address start = 0;
  std::size_t slots = kReservedSlots;
  for (; entry != nullptr && entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_PLTGOT) start = entry->d_un.d_ptr;
    if (entry->d_tag == DT_PLTRELSZ) slots += entry->d_un.d_val / sizeof(ElfW(Rela));
  }
  return {start, start + slots * sizeof(Address)};
}

}  // namespace

OutsideMemory::OutsideMemory(std::span<const std::byte> captures, Address frame)
    : heap_start_(heap_start()),
      heap_end_(reinterpret_cast<Address>(sbrk(0)) - mallinfo2().keepcost) {
  add_globals();
  add_stack(frame);
  add_heap_near(captures, kPointerDepth);
  std::size_t bytes = 0;
  for (const Region& region : regions_) bytes += region.size;
  copy_.resize(bytes);
}

void OutsideMemory::add(Address start, Address end, const char* kind) {
  if (start < end) regions_.push_back({reinterpret_cast<std::byte*>(start), end - start, kind});
}

void OutsideMemory::add_globals() {
  // The program itself comes first.
  dl_phdr_info program{};
  const auto take_first = [](dl_phdr_info* module, std::size_t /*size*/, void* first) {
    *static_cast<dl_phdr_info*>(first) = *module;
    return 1;
  };
  dl_iterate_phdr(take_first, &program);

  const std::span segments(program.dlpi_phdr, program.dlpi_phnum);
  Address constant_end = 0;
  std::pair<Address, Address> bindings;
  for (const auto& segment : segments) {
    const Address start = program.dlpi_addr + segment.p_vaddr;
    if (segment.p_type == PT_GNU_RELRO) constant_end = start + segment.p_memsz;
    if (segment.p_type == PT_DYNAMIC) bindings = lazy_bindings(reinterpret_cast<ElfW(Dyn)*>(start));
    if (segment.p_type == PT_TLS && program.dlpi_tls_data != nullptr) {
      const auto block = reinterpret_cast<Address>(program.dlpi_tls_data);
      add(block, block + segment.p_memsz, "a thread_local variable");
    }
  }
  for (const auto& segment : segments) {
    if (segment.p_type != PT_LOAD || (segment.p_flags & PF_W) == 0) continue;
    const Address start = std::max(program.dlpi_addr + segment.p_vaddr, constant_end);
    const Address end = program.dlpi_addr + segment.p_vaddr + segment.p_memsz;
    add(start, std::min(end, bindings.first), kGlobal);
    add(std::max(start, bindings.second), end, kGlobal);
  }
}

void OutsideMemory::add_stack(Address frame) {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return;
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  if (frame < reinterpret_cast<Address>(lowest)) return;
  add(frame, std::min(frame + kStackBytes, reinterpret_cast<Address>(lowest) + size),
      "a local variable of the function that calls check");
}

void OutsideMemory::add_heap_near(std::span<const std::byte> roots, int depth) {
  for (std::size_t at = 0; depth > 0 && at + sizeof(Address) <= roots.size();
       at += sizeof(Address)) {
    Address pointer = 0;
    std::memcpy(&pointer, &roots[at], sizeof pointer);
    Address end = 0;
    for (const Region& region : regions_) {
      const auto start = reinterpret_cast<Address>(region.start);
      if (pointer - start < region.size)
        end = std::min(pointer + kBytesBehindPointer, start + region.size);
    }
    if (end == 0 && pointer >= heap_start_ && pointer < heap_end_ &&
        regions_.size() < kMaxRegions) {
      end = std::min(pointer + kBytesBehindPointer, heap_end_);
      add(pointer, end, "heap memory from outside the test, such as a member of the fixture");
    }
    if (end != 0) add_heap_near({reinterpret_cast<std::byte*>(pointer), end - pointer}, depth - 1);
  }
}

void OutsideMemory::remember() {
  // The allocator may have given the top of the heap back to the system.
  const auto heap_top = reinterpret_cast<Address>(sbrk(0));
  std::erase_if(regions_, [&](const Region& region) {
    const auto start = reinterpret_cast<Address>(region.start);
    return start >= heap_start_ && start < heap_end_ && start + region.size > heap_top;
  });
  remembered_ = bytes_copied_ < kMaxBytesCopied;
  if (!remembered_) return;
  bytes_copied_ += copy_.size();
  std::byte* next = copy_.data();
  for (const Region& region : regions_) {
    std::memmove(next, region.start, region.size);
    next += region.size;
  }
}

const char* OutsideMemory::undo_changes() {
  if (!remembered_) return nullptr;
  // A stale pointer may have led to memory that the checker has since taken for itself.
  const auto is_ours = [&](const Region& region) {
    const auto overlaps = [&](const void* object, std::size_t size) {
      const auto* start = static_cast<const std::byte*>(object);
      return start < region.start + region.size && region.start < start + size;
    };
    return overlaps(ThreadHeap::active(), sizeof(ThreadHeap)) ||
           overlaps(copy_.data(), copy_.size());
  };
  const char* kind = nullptr;
  const std::byte* next = copy_.data();
  for (const Region& region : regions_) {
    if (std::memcmp(region.start, next, region.size) != 0 && !is_ours(region)) {
      std::memcpy(region.start, next, region.size);
      kind = region.kind;
    }
    next += region.size;
  }
  return kind;
}

}  // namespace aqs::check
