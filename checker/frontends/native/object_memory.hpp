#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "checker/frontends/native/debug_info/object_layout.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check {

/// A view of the storage of one object of a user's class.
///
/// The runtime holds the values of the object's cells, but the user's code loads and stores real
/// memory. So the real bytes are only a window: a value is put there just before the code reads it,
/// and taken from there after the code has written it. The cells' own addresses are in a copy that
/// never changes, where runtimes find their initial values.
class ObjectMemory {
 public:
  /// For what the constructor allocates.
  static constexpr std::size_t kHeapBytes = 4096;

  struct Cell {
    std::size_t offset = 0;
    const CellType* type = nullptr;
  };

  ObjectMemory(std::byte* storage, const ObjectLayout& layout, std::size_t object_size);
  static std::size_t storage_size(std::size_t object_size);

  [[nodiscard]] const ObjectLayout& layout() const { return layout_; }
  /// Where `address` is in the object or its heap, if it is.
  [[nodiscard]] std::optional<std::size_t> offset_of(Address address) const;

  /// Null when the heap is full.
  std::byte* allocate(std::size_t size, std::size_t alignment) const;
  /// Makes what the constructor left the initial state.
  void freeze() const;

  /// The cells that overlap a range. Absent if some bytes were used before at another width.
  [[nodiscard]] std::optional<std::vector<Cell>> cells_in(std::size_t offset,
                                                          std::size_t size) const;
  [[nodiscard]] Address address_of(Cell cell) const;

  void expose(Cell cell, Word value) const;
  /// Whether the user's code has changed the bytes since they were last exposed or taken.
  [[nodiscard]] bool is_changed(Cell cell) const;
  [[nodiscard]] Word take(Cell cell) const;
  /// Takes every change, and gives the offset of the first, if there was one.
  [[nodiscard]] std::optional<std::size_t> take_all() const;

 private:
  /// The storage is one of each, and then the size of the heap.
  enum Plane : std::uint8_t { real, known, initial, widths, plane_count };

  [[nodiscard]] std::byte* at(Plane plane, std::size_t offset = 0) const {
    return storage_ + plane * plane_bytes_ + offset;
  }
  [[nodiscard]] std::size_t& heap_used() const;
  [[nodiscard]] std::size_t used() const { return object_size_ + heap_used(); }
  [[nodiscard]] bool claim_width(std::size_t offset, std::size_t width) const;

  std::byte* storage_;
  const ObjectLayout& layout_;
  std::size_t object_size_;
  std::size_t plane_bytes_;
};

}  // namespace aqs::check
