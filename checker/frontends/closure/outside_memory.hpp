#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check {

/// Memory that a test's closure can reach but no engine restores: the program's globals and
/// thread-locals, the caller's stack, and the heap near what the closure captures. Between two ops
/// only the closure runs, so any change in that time is its doing.
class OutsideMemory {
 public:
  /// `captures` is the closure itself. The caller's stack is all that lies above `frame`.
  OutsideMemory(std::span<const std::byte> captures, Address frame);

  void remember();
  /// Undoes what changed since `remember`, and names the kind of memory. Null if nothing did.
  const char* undo_changes();

 private:
  struct Region {
    std::byte* start;
    std::size_t size;
    const char* kind;
  };

  void add(Address start, Address end, const char* kind);
  void add_globals();
  void add_stack(Address frame);
  void add_heap_near(std::span<const std::byte> roots, int depth);

  Address heap_start_;
  Address heap_end_;
  std::vector<Region> regions_;
  std::vector<std::byte> copy_;
  std::uint64_t bytes_copied_ = 0;
  bool remembered_ = false;
};

}  // namespace aqs::check
