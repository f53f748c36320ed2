#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "checker/replay/execution.hpp"
#include "checker/replay/vector_clock.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// The replayer's cells and nodes and happens-before. Each cell's stores are in modification
/// order. Each function that takes an Event completes the one that the execution will record next.
class ReplayMemory {
 public:
  explicit ReplayMemory(Execution& execution) : execution_(execution) {}

  void name_object(NamedObject object) { objects_.push_back(std::move(object)); }
  /// The name of the object that `address` lies in; empty if there is none.
  [[nodiscard]] std::string object_at(Address address) const;
  /// Makes the cell that `op` will touch known. It crashes, as the program would, on a wild one.
  void introduce(const Op& op);

  /// Whether coherence lets the atomic access `op` miss that many of the last stores.
  [[nodiscard]] bool may_miss(const Op& op, std::size_t missed, const ThreadClocks& clocks) const;
  void access(Event& event, ThreadClocks& clocks);
  [[nodiscard]] Word latest(Address cell) const {
    return histories_[cells_.at(cell)].stores.back().value;
  }
  [[nodiscard]] CellId id_of(Address cell) const { return cells_.at(cell); }
  void overwrite(CellId cell, Word value) { histories_.at(cell).stores.back().value = value; }
  void allocate(Event& event, const VectorClock& now);
  void deallocate(Event& event, const VectorClock& now);

 private:
  struct Store {
    Word value = 0;
    EventId event = 0;
    VectorClock released;  ///< What an acquiring reader comes after.
    VectorClock seen;      ///< When each thread first wrote or read it.
  };
  struct Access {
    std::uint32_t time = 0;
    EventId event = 0;
  };
  /// Each thread's latest.
  using Accesses = std::array<Access, kMaxThreads>;
  /// Of a cell or a node. Making it and ending it count as plain writes.
  struct Lifetime {
    Accesses birth{};
    Accesses uses{};
    std::optional<EventId> end;
  };
  struct History {
    std::vector<Store> stores;
    // Atomic, then plain.
    std::array<Accesses, 2> reads{};
    std::array<Accesses, 2> writes{};
    Lifetime lifetime;
  };

  /// The latest of `accesses` that does not happen before `now`.
  static std::optional<EventId> unordered_among(const Accesses& accesses, const VectorClock& now);
  void add(Accesses& accesses, const Event& event, const VectorClock& now) const;
  void use(Lifetime& lifetime, Event& event, const VectorClock& now);
  void end(Lifetime& lifetime, Event& event, const VectorClock& now);
  CellId add_cell(const Op& op, Word initial);
  void name_pointer(const CellType& type, Word value);
  void read_and_write(Event& event, History& history, ThreadClocks& clocks);
  void check_race(Event& event, History& history, const VectorClock& now);
  [[nodiscard]] EventId next_event() const { return execution_.events.size(); }

  Execution& execution_;
  std::vector<NamedObject> objects_;
  std::map<Address, CellId> cells_;
  std::vector<History> histories_;  // By CellId.
  std::vector<Lifetime> nodes_;     // By NodeId.
};

}  // namespace aqs::check
