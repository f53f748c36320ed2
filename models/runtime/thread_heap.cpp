#include "models/runtime/thread_heap.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <new>
#include <utility>

namespace aqs::check {
namespace {

constexpr std::size_t kMaxHeaps = 256;
/// With no limit, a loop that makes and deletes an object would never repeat a state.
constexpr std::uint32_t kQuarantinedBlocks = 16;

/// Precedes each block. Free space is all zero, so a header of size 0 is one free granule.
struct alignas(16) Header {
  std::size_t size;
  bool held_cells;
  std::uint32_t age;  ///< In quarantine, how many blocks have entered since, itself included.
};

thread_local ThreadHeap* active_heap = nullptr;
// One reservation holds all heaps, so that `delete` tells their blocks from others by one test.
std::atomic<std::byte*> reservation = nullptr;
std::array<std::atomic<ThreadHeap*>, kMaxHeaps> heaps{};

std::byte* reserve() {
  static std::byte* const base = [] {
    void* memory = mmap(nullptr, kMaxHeaps * ThreadHeap::kCapacity, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    return reservation = static_cast<std::byte*>(memory);
  }();
  return base;
}

std::byte* claim_place(ThreadHeap* heap) {
  std::byte* base = reserve();
  for (std::size_t place = 0; place < kMaxHeaps; ++place) {
    ThreadHeap* vacant = nullptr;
    if (heaps[place].compare_exchange_strong(vacant, heap)) {
      return base + place * ThreadHeap::kCapacity;
    }
  }
  throw std::bad_alloc();
}

Header& header_at(std::byte* place) { return *reinterpret_cast<Header*>(place); }

}  // namespace

ThreadHeap::ThreadHeap() : base_(claim_place(this)) {}

ThreadHeap::~ThreadHeap() {
  restore({});
  heaps[static_cast<std::size_t>(base_ - reservation) / kCapacity] = nullptr;
}

ThreadHeap* ThreadHeap::activate(ThreadHeap* heap) { return std::exchange(active_heap, heap); }

ThreadHeap* ThreadHeap::active() { return active_heap; }

ThreadHeap* ThreadHeap::owner_of(std::uintptr_t address) {
  const auto base = reinterpret_cast<std::uintptr_t>(reservation.load(std::memory_order_relaxed));
  const std::size_t place = (address - base) / kCapacity;
  return base != 0 && place < kMaxHeaps ? heaps[place].load() : nullptr;
}

bool ThreadHeap::is_foreign(std::uintptr_t address) {
  const ThreadHeap* owner = owner_of(address);
  return active_heap != nullptr && owner != nullptr && owner != active_heap;
}

std::byte* ThreadHeap::allocate(std::size_t size, std::size_t alignment) {
  if (size > kCapacity) return nullptr;
  const std::size_t needed = (size + 2 * sizeof(Header) - 1) / sizeof(Header) * sizeof(Header);
  const auto header_from = [&](std::size_t at) {
    return (at + sizeof(Header) + alignment - 1) / alignment * alignment - sizeof(Header);
  };
  std::size_t gap = header_from(0);
  for (std::size_t at = 0; at < used_ && at < gap + needed;) {
    const std::size_t taken = header_at(base_ + at).size;
    at += std::max(taken, sizeof(Header));
    if (taken != 0) gap = header_from(at);
  }
  if (gap + needed > kCapacity) return nullptr;
  header_at(base_ + gap).size = needed;
  used_ = std::max(used_, gap + needed);
  return base_ + gap + sizeof(Header);
}

template <class Visit>
void ThreadHeap::for_each_block(Visit visit) {
  for (std::size_t at = 0; at < used_;) {
    const std::size_t taken = header_at(base_ + at).size;
    if (taken != 0) visit(std::span(base_ + at, taken));
    at += std::max(taken, sizeof(Header));
  }
}

void ThreadHeap::deallocate(std::byte* block) {
  std::byte* start = block - sizeof(Header);
  const Header freed = header_at(start);
  std::memset(start, 0, freed.size);
  const std::byte* end = base_;
  if (freed.held_cells) header_at(start).size = freed.size;
  for_each_block([&](std::span<std::byte> bytes) {
    Header& header = header_at(bytes.data());
    const bool ages = freed.held_cells && (header.age != 0 || bytes.data() == start);
    if (ages && ++header.age > kQuarantinedBlocks) {
      std::ranges::fill(bytes, std::byte{0});
    } else {
      end = bytes.data() + bytes.size();
    }
  });
  used_ = static_cast<std::size_t>(end - base_);
}

void ThreadHeap::quarantine_when_freed(std::uintptr_t address) {
  for_each_block([&](std::span<std::byte> bytes) {
    if (address - reinterpret_cast<std::uintptr_t>(bytes.data()) < bytes.size()) {
      header_at(bytes.data()).held_cells = true;
    }
  });
}

void ThreadHeap::restore(std::span<const std::byte> bytes) {
  std::memset(base_, 0, used_);
  if (!bytes.empty()) std::memcpy(base_, bytes.data(), bytes.size());
  used_ = bytes.size();
}

}  // namespace aqs::check
