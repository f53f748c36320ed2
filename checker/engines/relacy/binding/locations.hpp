#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check::relacy {

using LocationId = std::uint32_t;
inline constexpr LocationId kNowhere = ~LocationId{0};
/// No place in the log.
inline constexpr std::uint32_t kNever = ~std::uint32_t{0};

// Each thread has three locations, and a release on one is seen by a later acquire on it.
constexpr LocationId permit_of(ThreadIndex thread) { return 3 + 3U * thread; }
constexpr LocationId interrupt_of(ThreadIndex thread) { return permit_of(thread) + 1; }
constexpr LocationId life_of(ThreadIndex thread) { return permit_of(thread) + 2; }
inline constexpr LocationId kStaging = 0;
inline constexpr LocationId kFenceOrder = 1;
/// Becomes 1 when a thread stores another's identity. Making or destroying a cell that could hold
/// one counts as a write too.
inline constexpr LocationId kHandOver = 2;

/// A node's address says who made it and how many that thread had made before. It therefore does
/// not depend on the schedule, and there is no memory behind it.
inline constexpr Address kFirstNode = 0x4E00'0000'0000'0000;
inline constexpr std::size_t kNodeStride = std::size_t{1} << 16;
static_assert(is_node_address(kFirstNode) && kNodeStride >= kNodeByteLimit);
constexpr Address node_address(ThreadIndex maker, std::uint32_t number) {
  return kFirstNode + (Address{number} * kMaxThreads + maker) * kNodeStride;
}
constexpr bool is_in_node(Address address) { return address >> 56 == kFirstNode >> 56; }

struct RelacyCell;

/// Whatever steps can conflict over: a cell, a node's being alive, or one of the above.
struct Location {
  Word value = 0;    ///< The latest, once `in_use`.
  Word initial = 0;  ///< The bytes that a cell had when it was first seen.
  /// A cell's Relacy object, once it has one; a node's room for those of its cells.
  RelacyCell* cell = nullptr;
  LocationId node = kNowhere;   ///< The node that this is, or is a cell of.
  std::uint32_t offset = 0;     ///< A cell's place in its node; a node's size.
  std::uint32_t born = kNever;  ///< Where in the log it was made, if a thread made it.
  std::uint32_t claimants = 0;  ///< A bit for each thread whose last store here was of itself.
  bool in_use = false;          ///< In this execution.
  bool destructed = false;
};

/// Numbers locations, once for all executions.
class Locations {
 public:
  Locations() : all_(permit_of(kMaxThreads)) {}

  LocationId of_cell(Address address, Word initial);
  LocationId of_node(Address address);

  Location& operator[](LocationId id) { return all_[id]; }
  const Location& operator[](LocationId id) const { return all_[id]; }

 private:
  std::vector<Location> all_;
  std::unordered_map<Address, LocationId> cells_;
  std::unordered_map<Address, LocationId> nodes_;
};

}  // namespace aqs::check::relacy
