#include "checker/engines/states/compile/image_pool.hpp"

#include <algorithm>

namespace aqs::check::states {

// Pieces are cut from the end, where the outer frames lie whatever the depth of the stack.

ImagePool::Handle ImagePool::add(const Fiber::Image& image) {
  const Handle handle{lists_.size(), image.size()};
  for (std::size_t end = image.size(); end > 0;) {
    const std::size_t words = std::min(end, kPieceWords);
    end -= words;
    Piece piece{};
    std::copy_n(image.data() + end, words, piece.begin());
    const auto [entry, added] =
        numbers_.try_emplace(fingerprint_of(std::as_bytes(std::span(piece))), pieces_.size());
    if (added) pieces_.push_back(piece);
    lists_.push_back(entry->second);
  }
  return handle;
}

Fiber::Image ImagePool::get(Handle handle) const {
  Fiber::Image image(handle.words);
  for (std::size_t end = handle.words, next = handle.first_piece; end > 0; ++next) {
    const std::size_t words = std::min(end, kPieceWords);
    end -= words;
    std::copy_n(pieces_[lists_[next]].begin(), words, image.data() + end);
  }
  return image;
}

}  // namespace aqs::check::states
