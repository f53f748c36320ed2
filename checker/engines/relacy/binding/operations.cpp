// What each op does.

#include <algorithm>
#include <span>
#include <string>
#include <utility>

#include "checker/engines/relacy/binding/execution.hpp"
#include "checker/engines/relacy/binding/recycling.hpp"

namespace aqs::check::relacy {
namespace {

/// What an iteration sees in a cell after its destructor, so that destroying it counts as a change.
constexpr Word kDestructed = 0xDEAD'CE11'DEAD'CE11;

/// How many of a thread's latest nodes are considered for recycling.
constexpr std::uint32_t kNodesTried = 8;

bool is_write(const Op& op, Word latest) {
  if (op.kind == OpKind::compare_exchange) return latest == op.expected;
  return op.kind != OpKind::load && op.kind != OpKind::read;
}

Word value_written(const Op& op, Word latest) {
  if (is_arithmetic(op.kind)) return apply_arithmetic(op.kind, latest, op.operand, op.type->bytes);
  return op.kind == OpKind::destruct ? kDestructed : op.operand;
}

}  // namespace

void Execution::perform(ThreadIndex thread) {
  Thread& self = threads_[thread];
  LocalState& state = *self.state;
  LogEntry& entry = log_.emplace_back();
  entry.state = &state;
  entry.thread = thread;
  entry.step = steps_;
  if (state.visited_in == number_) entry.previous_visit = state.last_visit;
  state.visited_in = number_;
  state.last_visit = static_cast<std::uint32_t>(log_.size() - 1);

  const Word result =
      touches_cell(state.op.kind) ? access_cell(state.op, entry) : apply(state.op, entry);
  if (ending_ != Ending::none) return;
  if (const std::uint8_t way = entry.wrote ? 2 : 1; (state.reported & way) == 0) {
    state.reported |= way;
    witness_(state.op, entry.wrote);
  }

  self.state = &code_.advance(thread, state, result);
  if (log_.size() > kMaxOps) {
    ending_ = Ending::endless;
  } else if (self.state->visited_in == number_) {
    look_back(thread);
  }
}

Ending Execution::lifetime_error(const Op& op, LocationId location) {
  const Location& cell = locations_[location];
  const Location* node = cell.node != kNowhere ? &memory_.use(cell.node, 0) : nullptr;
  if (node != nullptr && (node->value == 0 || cell.offset >= node->offset)) {
    return Ending::freed_access;
  }
  if (cell.destructed && op.kind != OpKind::construct) return Ending::freed_access;
  if (op.ghost != Ghost::no) return Ending::none;
  if (node != nullptr && !follows_birth(*node)) return Ending::data_race;
  if (op.kind != OpKind::construct && !follows_birth(cell)) return Ending::data_race;
  if (op.kind == OpKind::destruct && !follows_every_use(location)) return Ending::freed_access;
  return Ending::none;
}

Word Execution::access_cell(const Op& op, LogEntry& entry) {
  entry.location = entry.state->location;
  Location& cell = memory_.use(entry.location, entry.state->initial);
  if (cell.node != kNowhere) footprint_.push_back({.location = cell.node});
  if (const Ending error = lifetime_error(op, entry.location); error != Ending::none) {
    ending_ = error;
    return 0;
  }
  entry.time = RelacyMemory::tick();
  if (op.kind == OpKind::construct) cell.born = entry.state->last_visit;
  if (entry.state->asks_only_if_self && cannot_find_self(cell, entry)) return 0;

  entry.found = cell.value;
  entry.wrote = is_write(op, cell.value);
  const Word written = value_written(op, cell.value);
  footprint_.push_back({.location = entry.location, .writes = entry.wrote});
  if (op.type->shape == CellType::Shape::thread) track_identity(cell, entry, written);
  if (op.ghost != Ghost::no || op.kind >= OpKind::construct) {
    if (entry.wrote) RelacyMemory::forget(cell);
    cell.destructed = op.kind == OpKind::destruct;
  } else if (!RelacyMemory::suits(cell, op)) {
    refuse(op, "a variable is used both as an atomic and as a plain one");
  } else if (const Word found = memory_.access(cell, op, entry.wrote, written);
             op.kind != OpKind::write) {
    entry.found = found;
  }
  entry.left = entry.wrote ? written : entry.found;
  if (entry.wrote) cell.value = written;

  if (entry.choice != 0 && is_in_node(entry.found) &&
      was_recycled(locations_.of_node(entry.found), log_)) {
    refuse(op, "a load can find an old pointer to a node whose address the engine has used again");
  }

  const bool returns_nothing =
      op.kind >= OpKind::write || (op.kind == OpKind::store && !op.returns_replaced);
  return returns_nothing ? 0 : entry.found;
}

bool Execution::reads_past() {
  LogEntry& load = log_.back();
  if (threads_[load.thread].unlucky || !scheduler_.reads_past(load.location)) return false;
  ++load.choice;
  return true;
}

Word Execution::apply(const Op& op, LogEntry& entry) {
  switch (op.kind) {
    case OpKind::allocate: return allocate(op, entry);
    case OpKind::deallocate: deallocate(op, entry); break;
    case OpKind::park:
    case OpKind::timed_park: return park(op, entry);
    case OpKind::unpark:
    case OpKind::interrupt:
    case OpKind::spawn:
    case OpKind::join: signal(op, entry); break;
    case OpKind::take_interrupt: return take_interrupt(op, entry);
    case OpKind::fence:
      if (op.ghost != Ghost::no) break;
      RelacyMemory::fence(op);
      if (op.order == std::memory_order_seq_cst) {
        footprint_.push_back({.location = kFenceOrder, .writes = true});
      }
      break;
    case OpKind::choose: entry.choice = !staged_ && scheduler_.flip() ? 1 : 0; return entry.choice;
    case OpKind::fail:
      RelacyMemory::remark(entry.state->text.c_str(), op);
      ending_ = Ending::failed;
      break;
    case OpKind::refuse: refuse(op, op.text); break;
    default: break;
  }
  return 0;
}

void Execution::overwrite(LocationId location, Word value, LogEntry& entry, bool waited) {
  entry.location = location;
  entry.found = std::exchange(memory_.use(location, 0).value, value);
  entry.left = value;
  entry.wrote = true;
  footprint_.push_back({.location = location, .writes = true, .waited = waited});
}

Word Execution::allocate(const Op& op, LogEntry& entry) {
  entry.time = RelacyMemory::tick();
  std::uint32_t& made = threads_[entry.thread].nodes_made;
  for (std::uint32_t number = made - std::min(made, kNodesTried); number < made; ++number) {
    const Address address = node_address(entry.thread, number);
    Location& node = locations_[locations_.of_node(address)];
    if (node.offset != op.object->bytes || !is_private_garbage(address, node, log_, locations_))
      continue;
    for (const LogEntry& past : std::span(log_).subspan(node.born)) {
      if (past.location == kNowhere || past.location == node.node) continue;
      if (Location& cell = locations_[past.location]; cell.node == node.node) {
        RelacyMemory::forget(cell);
        cell.value = cell.claimants = 0;
        cell.born = kNever;
        cell.destructed = false;
      }
    }
    overwrite(node.node, 1, entry);
    node.born = entry.state->last_visit;
    return address;
  }

  const Address address = node_address(entry.thread, made++);
  overwrite(locations_.of_node(address), 1, entry);
  Location& node = locations_[entry.location];
  node.offset = static_cast<std::uint32_t>(op.object->bytes);
  node.born = entry.state->last_visit;
  RelacyMemory::allocate(node, op);
  return address;
}

void Execution::deallocate(const Op& op, LogEntry& entry) {
  if (op.operand == 0) return;
  // Relacy gets the block back when the execution ends, so no later node can be mistaken for it.
  RelacyMemory::remark("free a node", op);
  overwrite(locations_.of_node(op.operand), 0, entry);
  end_speculation();
  const bool checked = op.ghost == Ghost::no;
  if (entry.found != 0 && checked && !follows_birth(locations_[entry.location])) {
    ending_ = Ending::data_race;
  } else if (entry.found == 0 || (checked && !follows_every_use(entry.location))) {
    ending_ = Ending::freed_access;
  }
}

Word Execution::park(const Op& op, LogEntry& entry) {
  Thread& self = threads_[entry.thread];
  const Wake wake = std::exchange(self.wake, Wake::undecided);
  if (wake == Wake::timeout || wake == Wake::spurious) {
    RelacyMemory::remark(wake == Wake::timeout ? "park times out" : "park ends spuriously", op);
    entry.choice = static_cast<std::uint8_t>(wake);
    return wake == Wake::timeout ? 1 : 0;
  }
  RelacyMemory::remark("park returns", op);
  ordering_->acquire(self.unparks != 0 ? permit_of(entry.thread) : interrupt_of(entry.thread));
  overwrite(permit_of(entry.thread), 0, entry, self.unparks + self.interrupts == 1);
  self.unparks = 0;
  return 0;
}

void Execution::signal(const Op& op, LogEntry& entry) {
  if (!has_valid_target(op)) return refuse(op, "the program uses a thread that does not exist");
  const ThreadIndex target = thread_of(op.operand);
  if (op.kind == OpKind::join) {
    RelacyMemory::remark("join", op);
    ordering_->acquire(life_of(target));
    footprint_.push_back({.location = life_of(target), .waited = true});
    return;
  }
  if (op.kind == OpKind::spawn) {
    if (holds(started_, target)) return refuse(op, "the program spawns one thread twice");
    RelacyMemory::remark("spawn", op);
    overwrite(life_of(target), 1, entry);
    start(target, true);
  } else if (op.kind == OpKind::unpark) {
    RelacyMemory::remark("unpark", op);
    overwrite(permit_of(target), 1, entry);
    ++threads_[target].unparks;
  } else {
    RelacyMemory::remark("interrupt", op);
    overwrite(interrupt_of(target), 1, entry);
    // All that can end a park is ordered on one location, so that its last write is the one race.
    footprint_.push_back({.location = permit_of(target), .writes = true});
    ++threads_[target].interrupts;
  }
  if (op.ghost == Ghost::no || op.kind == OpKind::spawn) ordering_->release(entry.location);
  refresh(target);
}

Word Execution::take_interrupt(const Op& op, LogEntry& entry) {
  const LocationId flag = interrupt_of(entry.thread);
  if (std::exchange(threads_[entry.thread].interrupts, 0) == 0) {
    entry.location = flag;
    memory_.use(flag, 0);
    footprint_.push_back({.location = flag});
    return 0;
  }
  RelacyMemory::remark("clear the interrupt", op);
  if (op.ghost == Ghost::no) ordering_->acquire(flag);
  overwrite(flag, 0, entry);
  return 1;
}

bool Execution::has_valid_target(const Op& op) const {
  return is_thread_word(op.operand) && thread_of(op.operand) < specs_.size();
}

void Execution::refuse(const Op& op, std::string_view cause) {
  ending_ = Ending::refused;
  refusal_ = op.site.line == 0 ? "" : op.site.file + (':' + std::to_string(op.site.line)) + ": ";
  refusal_ += cause;
}

}  // namespace aqs::check::relacy
