// Sends a checked thread's `new` and `throw` to its ThreadHeap. Everything else goes where it
// would have gone.

#include <dlfcn.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <utility>

#include "models/runtime/runtime.hpp"
#include "models/runtime/thread_heap.hpp"

namespace {

using aqs::check::ThreadHeap;

/// Room for the C++ ABI's header, which precedes the thrown object.
constexpr std::size_t kExceptionHeaderBytes = 128;

std::byte* allocate_in(ThreadHeap& heap, std::size_t size, std::size_t alignment = 1) {
  std::byte* block = heap.allocate(size, alignment);
  if (block == nullptr) aqs::check::refuse("a thread holds more than 1 MiB of heap memory");
  return block;
}

ThreadHeap* heap_of(void* block) {
  return ThreadHeap::owner_of(reinterpret_cast<std::uintptr_t>(block));
}

/// A thread cannot change another's heap, so the block stays there. No later use of it goes unseen
/// if it consists of cells, which have all been destructed.
void abandon_foreign(aqs::check::Address block, std::size_t size) {
  aqs::check::ThreadContext& thread = *aqs::check::running_thread();
  if (std::exchange(thread.destructed_start, 0) == block &&
      std::exchange(thread.destructed_bytes, 0) == size) {
    return;
  }
  aqs::check::refuse(
      "a thread deletes an object that another made, and that has ordinary members or padding: "
      "make it a node, with Layer::make");
}

template <class Function>
Function* library_version(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

void* operator new(std::size_t size) {
  if (ThreadHeap* heap = ThreadHeap::active()) return allocate_in(*heap, size);
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept {
  if (ThreadHeap* heap = heap_of(block)) {
    heap->deallocate(static_cast<std::byte*>(block));
  } else if (block != nullptr && ThreadHeap::active() != nullptr) {
    // The step may be run many times, and the block can be freed only once.
    aqs::check::refuse("a thread deletes memory that was allocated outside the test");
  } else {
    std::free(block);
  }
}

void* operator new(std::size_t size, std::align_val_t alignment) {
  const auto bytes = static_cast<std::size_t>(alignment);
  if (ThreadHeap* heap = ThreadHeap::active()) return allocate_in(*heap, size, bytes);
  void* block = nullptr;
  if (posix_memalign(&block, std::max(bytes, sizeof(void*)), size == 0 ? 1 : size) != 0) {
    throw std::bad_alloc();
  }
  return block;
}

void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  operator delete(block);
}
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  operator delete(block);
}
void* operator new[](std::size_t size) { return operator new(size); }
void operator delete[](void* block) noexcept { operator delete(block); }
// NOLINTNEXTLINE(bugprone-exception-escape): in a thread, a refusal is an op and does not throw.
void operator delete(void* block, std::size_t size) noexcept {
  const auto address = reinterpret_cast<aqs::check::Address>(block);
  ThreadHeap::is_foreign(address) ? abandon_foreign(address, size) : operator delete(block);
}
void operator delete[](void* block, std::size_t /*size*/) noexcept { operator delete(block); }

extern "C" void* __cxa_allocate_exception(std::size_t size) noexcept {
  if (ThreadHeap* heap = ThreadHeap::active()) {
    return allocate_in(*heap, kExceptionHeaderBytes + size) + kExceptionHeaderBytes;
  }
  static auto* const next = library_version<void*(std::size_t)>("__cxa_allocate_exception");
  return next(size);
}

extern "C" void __cxa_free_exception(void* thrown) noexcept {
  if (ThreadHeap* heap = heap_of(thrown)) {
    heap->deallocate(static_cast<std::byte*>(thrown) - kExceptionHeaderBytes);
    return;
  }
  static auto* const next = library_version<void(void*)>("__cxa_free_exception");
  next(thrown);
}
