#include "scenarios/objects/object.hpp"

#include <algorithm>

namespace aqs::check {

Object::Object(std::size_t size, std::size_t alignment) : storage_(size + alignment) {
  const std::size_t excess = reinterpret_cast<Address>(storage_.data()) % alignment;
  bytes_ = std::span(storage_).subspan((alignment - excess) % alignment, size);
}

void Object::reset() {
  std::ranges::fill(bytes_, std::byte{0});
  construct();
}

std::optional<int> Object::final_value() const {
  const std::optional<QueueInspector> view = queue();
  return view ? std::optional(view->state()) : std::nullopt;
}

}  // namespace aqs::check
