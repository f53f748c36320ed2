#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <unordered_map>
#include <vector>

#include "checker/engines/states/fingerprint.hpp"
#include "models/runtime/fiber.hpp"

namespace aqs::check::states {

/// Keeps fibers' images in pieces, each piece once. A step changes only the innermost frames.
class ImagePool {
 public:
  struct Handle {
    std::size_t first_piece = 0;
    std::size_t words = 0;
  };

  Handle add(const Fiber::Image& image);
  [[nodiscard]] Fiber::Image get(Handle handle) const;

 private:
  static constexpr std::size_t kPieceWords = 16;
  using Piece = std::array<std::uint64_t, kPieceWords>;

  std::deque<Piece> pieces_;
  std::deque<std::uint32_t> lists_;
  std::unordered_map<Fingerprint, std::uint32_t, Fingerprint::Hash> numbers_;
};

}  // namespace aqs::check::states
