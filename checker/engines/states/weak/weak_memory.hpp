#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "checker/engines/states/weak/history.hpp"

namespace aqs::check::states {

/// One instruction's reading and writing of a cell.
struct Access {
  Slot slot = 0;
  CellIndex cell = 0;
  std::size_t missed = 0;  ///< How many of the cell's last stores it goes before.
  bool reads = false;
  bool writes = false;
  Order order = Order::seq_cst;
  ValueId latest = 0;  ///< What the cell held.
  ValueId written = 0;

  bool acquires = states::acquires(order);
  bool releases = states::releases(order);
  bool on_weak_cell = false;
  bool ends_history = false;  ///< Nothing can go before its write any more.
  /// It runs in its turn in the seq_cst order, unless one of the `waiters` makes it run early.
  bool in_turn = false;
  Slots waiters = 0;     ///< The other threads that are at a read whose store may be yet to come.
  Slots awaited_by = 0;  ///< Those that may be waiting for this one.
};

/// RC11, as changes to a History.
class WeakMemory {
 public:
  enum class Outcome : std::uint8_t { allowed, forbidden, too_many_stores };

  explicit WeakMemory(const Automaton& automaton);

  /// How many of a cell's last stores an access might miss. `perform` has the last word.
  [[nodiscard]] std::size_t missable(Slot slot, CellIndex cell, bool seq_cst);
  /// The value before the last `missed` stores, of which there is at least one.
  [[nodiscard]] ValueId value_before(CellIndex cell, std::size_t missed);
  /// How many of the program's stores the last `missed` stand for.
  [[nodiscard]] std::size_t stores_in(CellIndex cell, std::size_t missed);
  /// Whether a store that is not the last of its cell holds `value`.
  [[nodiscard]] bool remembers(ValueId value) const;

  /// Unless it is allowed, the history is of no further use.
  Outcome perform(const Access& access);
  void fence(Slot slot, Order order);
  void spawn(Slot parent, Slot child);
  void join(Slot slot, Slot ended);
  // The end of a call happens before every later beginning.
  void begin_call(Slot slot);
  void end_call(Slot slot);
  /// The cells from `first` begin or end their lives.
  void clear(CellIndex first, std::size_t count);

  History history;

 private:
  std::span<Store> stores_for(const Access& access);
  void stop_waiting(Slot slot, const Store& source);
  bool read(const Access& access, std::span<Store> stores, std::size_t position);
  Outcome write(const Access& access, std::span<Store> stores, std::size_t position);
  bool go_before(const Access& access, Marks missed, Marks& ancestors);
  void take_place(const Access& access, Marks ancestors);
};

}  // namespace aqs::check::states
