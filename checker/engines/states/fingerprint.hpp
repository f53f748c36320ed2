#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace aqs::check::states {

/// 128 bits of XXH3.
struct Fingerprint {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  bool operator==(const Fingerprint&) const = default;

  struct Hash {
    std::size_t operator()(const Fingerprint& fingerprint) const { return fingerprint.low; }
  };
};

Fingerprint fingerprint_of(std::span<const std::byte> bytes);

}  // namespace aqs::check::states
