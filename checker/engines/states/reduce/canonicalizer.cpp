#include "checker/engines/states/reduce/canonicalizer.hpp"

#include <limits>
#include <numeric>

#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {

Canonicalizer::Canonicalizer(const Automaton& automaton)
    : automaton_(automaton),
      rulings_(automaton),
      names_(std::size_t{std::numeric_limits<ValueId>::max()} + 1) {
  std::iota(names_.begin() + kDead, names_.end(), kDead);
}

inline void Canonicalizer::visit(ValueId id, std::uint32_t fields) {
  if (is_node(id)) {
    if (names_[id] == 0) {
      node_order_[node_count_++] = id;
      names_[id] = static_cast<ValueId>(node_count_);
      live_fields_[id] = 0;
    }
    fields &= ~live_fields_[id];
    live_fields_[id] |= fields;
    const std::size_t width = automaton_.layout.fields;
    const ValueId* node = nodes_ + (id - 1) * width;
    for (; fields != 0; fields &= fields - 1) {
      std::size_t field = std::countr_zero(fields);
      do {
        const ValueId value = node[field];
        if (static_cast<ValueId>(value - 1) < kSwapped) visit(value, linked_fields_);
      } while ((field += kFieldBits) < width);
    }
  } else if (is_thread(id) && names_[id] == 0) {
    order_[thread_count_] = static_cast<Slot>(id - kFirstThread);
    names_[id] = thread_value(thread_count_++);
  }
}

void Canonicalizer::visit_registers(Slot slot) {
  const StateLayout& layout = automaton_.layout;
  const ValueId* registers = state_ + layout.registers_at() + slot * layout.registers;
  const LocalStateId local_state = headers_[slot].local_state;
  for (std::size_t i = 0; i < automaton_.instructions[local_state].registers; ++i) {
    std::uint32_t fields = linked_fields_;
    if (!automaton_.footprints.empty()) {
      const RegisterUse& use = automaton_.uses_of(local_state)[i];
      fields = use.reads | (use.escapes ? linked_fields_ : 0);
    }
    visit(registers[i], fields);
  }
}

/// Of the threads that nothing refers to, the first by header, then by what it refers to, and then
/// by what the referee knows of it.
Slot Canonicalizer::least_unplaced() {
  const StateLayout& layout = automaton_.layout;
  const auto precedes = [&](std::size_t first, std::size_t second) {
    const auto left = std::bit_cast<std::uint32_t>(headers_[first]);
    const auto right = std::bit_cast<std::uint32_t>(headers_[second]);
    if (left != right) return left < right;
    const ValueId* registers = state_ + layout.registers_at();
    for (std::size_t i = 0; i < layout.registers; ++i) {
      const ValueId mine = names_[registers[first * layout.registers + i]];
      const ValueId theirs = names_[registers[second * layout.registers + i]];
      if (mine != theirs) return mine > theirs;
    }
    if (!layout.refereed) return false;
    const Referee::State judged = referee_state_of(state_, layout);
    return rulings_.rank(judged, static_cast<Slot>(first)) <
           rulings_.rank(judged, static_cast<Slot>(second));
  };
  std::size_t least = kMaxThreads;
  for (std::size_t slot = 0; slot < layout.threads; ++slot) {
    if (names_[thread_value(slot)] != 0) continue;
    if (least == kMaxThreads || precedes(slot, least)) least = slot;
  }
  return static_cast<Slot>(least);
}

/// kNoCell for a cell of a node that the walk has not met.
CellIndex Canonicalizer::renamed(CellIndex cell) const {
  const StateLayout& layout = automaton_.layout;
  if (cell < layout.statics_at()) {
    return permit_of(names_[thread_value(owner_of_flag(cell))] - kFirstThread) + cell % 2;
  }
  if (cell < layout.nodes_at() || cell == kNoCell) return cell;
  const auto [node, field] = layout.place_of(cell);
  if (names_[node] == 0) return kNoCell;
  return static_cast<CellIndex>(layout.nodes_at() + (names_[node] - 1) * layout.fields + field);
}

bool Canonicalizer::is_live(CellIndex cell) const {
  const StateLayout& layout = automaton_.layout;
  if (cell < layout.statics_at() || cell == kNoCell) return false;
  if (cell < layout.nodes_at()) {
    return (live_statics_ & static_bit(cell - layout.statics_at())) != 0;
  }
  const auto [node, field] = layout.place_of(cell);
  return names_[node] != 0 && (live_fields_[node] & field_bit(field)) != 0;
}

/// A stale read can reach a node that nothing else refers to any more.
void Canonicalizer::visit_older_values(History& history) {
  for (std::uint64_t visited = 0;;) {
    const Store* least = nullptr;
    std::size_t least_number = 0;
    for (std::size_t index = 1, number = 0; index < history.stores.size(); ++index) {
      const Store& store = history.stores[index - 1];
      if (store.cell != history.stores[index].cell) continue;
      const bool is_due =
          (visited >> number++ & 1U) == 0 && is_node(store.value) && is_live(store.cell);
      if (is_due && (least == nullptr || renamed(store.cell) < renamed(least->cell))) {
        least = &store;
        least_number = number - 1;
      }
    }
    if (least == nullptr) return;
    visited |= std::uint64_t{1} << least_number;
    visit(least->value, linked_fields_);
  }
}

void Canonicalizer::rename(History& history) const {
  for (Store& store : history.stores) {
    store.value = store.value != 0 && is_live(store.cell) ? names_[store.value] : 0;
    store.cell = renamed(store.cell);
  }
  for (Record& record : history.records) record.cell = renamed(record.cell);
  for (ThreadHistory& thread : std::span(history.threads).first(history.thread_count)) {
    thread.last_cell = renamed(thread.last_cell);
  }
  history.for_each_view([&](View& view) {
    for (View::OnCell& entry : view.on_cell) entry.cell = renamed(entry.cell);
  });
  history.renumber(order_);
}

std::size_t Canonicalizer::rewrite(StateView state, History* history, ValueId* out) {
  const StateLayout layout = automaton_.layout;
  const bool forgets = !automaton_.footprints.empty();
  state_ = state.data();
  nodes_ = state_ + layout.nodes_at();
  node_count_ = thread_count_ = 0;
  std::fill_n(&names_[kFirstThread], kMaxThreads, 0);

  std::uint64_t live_statics = forgets ? 0 : ~std::uint64_t{0};
  if (automaton_.named_threads) live_statics |= static_bit(layout.threads) - 1;
  linked_fields_ =
      forgets ? 0 : ~std::uint32_t{0} >> (kFieldBits - std::min(layout.fields, kFieldBits));
  for (std::size_t slot = 0; slot < layout.threads; ++slot) {
    Header header = header_of(state_, slot);
    if (forgets) {
      const Footprint& future = automaton_.footprints[header.local_state];
      live_statics |= future.static_reads;
      linked_fields_ |= future.field_reads;
      if (!future.parks && header.local_state != kDormant) {
        header.permit = 0;
        if (!future.takes_interrupt && !automaton_.usage.tests_interrupts) header.interrupted = 0;
      }
    }
    headers_[slot] = header;
  }

  // A dead cell stays dead even if it is never read, since writing it is a violation too.
  const auto kept = [names = names_.data()](ValueId id, std::uint32_t live) {
    return static_cast<ValueId>(names[id] & (0 - (live | static_cast<std::uint32_t>(id == kDead))));
  };
  for (std::size_t slot = 0; slot < layout.statics; ++slot) {
    const ValueId value = state_[layout.statics_at() + slot];
    const bool live = (live_statics & static_bit(slot)) != 0;
    if (live) visit(value, linked_fields_);
    out[layout.statics_at() + slot] = kept(value, live ? 1 : 0);
  }
  for (std::size_t slot = 0; slot < layout.threads; ++slot) {
    if (slot == thread_count_) visit(thread_value(least_unplaced()), 0);
    visit_registers(order_[slot]);
    set_header(out, slot, headers_[order_[slot]]);
    const std::size_t from = layout.registers_at() + order_[slot] * layout.registers;
    const std::size_t to = layout.registers_at() + slot * layout.registers;
    for (std::size_t i = 0; i < layout.registers; ++i) out[to + i] = names_[state_[from + i]];
  }
  if (layout.refereed) {
    set_referee_state(out, layout, rulings_.renamed(referee_state_of(state_, layout), order_));
  }
  if (history != nullptr) {
    live_statics_ = live_statics;
    visit_older_values(*history);
    rename(*history);
  }
  ValueId* next = out + layout.nodes_at();
  for (std::size_t i = 0; i < node_count_; ++i) {
    const ValueId* node = nodes_ + (node_order_[i] - 1) * layout.fields;
    const std::uint32_t live = live_fields_[node_order_[i]];
    for (std::size_t field = 0; field < layout.fields; ++field) {
      *next++ = kept(node[field], (live >> (field % kFieldBits)) & 1U);
    }
  }
  for (std::size_t i = 0; i < node_count_; ++i) names_[node_order_[i]] = 0;
  return static_cast<std::size_t>(next - out);
}

}  // namespace aqs::check::states
