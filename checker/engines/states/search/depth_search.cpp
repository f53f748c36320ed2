#include "checker/engines/states/search/depth_search.hpp"

#include <utility>

#include "checker/engines/states/search/fair_cycle.hpp"

namespace aqs::check::states {
namespace {

constexpr std::uint32_t kTicksPerCheckpoint = 256;

}  // namespace

DepthSearch::DepthSearch(const Automaton& automaton, StateSet& finished, SearchHost& host,
                         unsigned seed)
    : finished_(finished),
      host_(host),
      walker_(automaton),
      recent_(kRecentCount),
      chains_(kChainCount, kNone) {
  if (seed != 0) shuffle_.emplace(seed);
}

void DepthSearch::flush() { host_.checkpoint(std::exchange(added_, 0)); }

inline void DepthSearch::tick() {
  if (++ticks_ % kTicksPerCheckpoint == 0) flush();
}

inline std::uint32_t DepthSearch::find_open(const Fingerprint& fingerprint) const {
  std::uint32_t index = chains_[fingerprint.high & (chains_.size() - 1)];
  while (index != kNone && open_[index].fingerprint != fingerprint) index = open_[index].chain;
  return index;
}

std::optional<Path> DepthSearch::explore(StateView root) {
  const Fingerprint fingerprint = fingerprint_of(root);
  if (finished_.contains(fingerprint)) return std::nullopt;
  std::optional<Path> found = enter({.fingerprint = fingerprint}, root);
  while (!found && !frames_.empty()) {
    Frame& frame = frames_.back();
    if (waiting_.size() == frame.first_successor) {
      found = leave();
      continue;
    }
    const Entry next = waiting_.back();
    waiting_.pop_back();
    if (finished_.contains(next.fingerprint)) {
      recent_place(next.fingerprint) = next.fingerprint;
      continue;
    }
    if (const std::uint32_t index = find_open(next.fingerprint); index != kNone) {
      frame.lowest = std::min(frame.lowest, index);
      frame.cyclic = true;
    } else {
      found = enter(next, {waiting_values_.data() + next.offset, next.size});
    }
  }
  return found;
}

std::optional<Path> DepthSearch::enter(Entry entry, StateView state) {
  tick();
  const auto index = static_cast<std::uint32_t>(open_.size());
  entry.offset = open_values_.size();
  entry.size = static_cast<std::uint32_t>(state.size());
  open_values_.insert(open_values_.end(), state.begin(), state.end());
  state = {open_values_.data() + entry.offset, entry.size};
  if (open_.size() == chains_.size()) rechain();
  entry.chain = std::exchange(chains_[entry.fingerprint.high & (chains_.size() - 1)], index);
  open_.push_back(entry);
  const std::size_t first = waiting_.size();
  frames_.push_back({.index = index, .lowest = index, .first_successor = first});

  const Choices choices = walker_.stepper.choices(state);
  if (choices.violated()) return path_here();
  waiting_values_.resize(first == 0 ? 0 : waiting_.back().offset + waiting_.back().size);
  // The successor that is pushed last is taken first.
  std::size_t favourite = 0;
  if (shuffle_) {
    favourite = (*shuffle_)() % std::max<std::size_t>(choices.count, 1);
  } else {
    while (favourite + 1 < choices.count && choices.list[favourite].slot != entry.mover)
      ++favourite;
  }
  for (std::size_t left = choices.count; left > 0; --left) {
    const std::size_t at = favourite + left - 1;
    const Choice choice = choices.list[at < choices.count ? at : at - choices.count];
    Transition step = walker_.step(state, choice);
    while (step.fate == Transition::Fate::edge_missing && host_.resolve(step.missing)) {
      step = walker_.step(state, choice);
    }
    if (step.fate == Transition::Fate::failed) {
      Path path = path_here();
      path.choices.push_back(choice);
      return path;
    }
    if (step.fate != Transition::Fate::alive) continue;
    const StateView reached = walker_.reached();
    const Fingerprint fingerprint = fingerprint_of(reached);
    if (recent_place(fingerprint) == fingerprint || host_.claims(reached, fingerprint)) continue;
    finished_.prefetch(fingerprint);
    waiting_.push_back({.fingerprint = fingerprint,
                        .offset = waiting_values_.size(),
                        .size = static_cast<std::uint32_t>(reached.size()),
                        .choice = choice,
                        .mover = walker_.new_slot_of(choice.slot)});
    waiting_values_.insert(waiting_values_.end(), reached.begin(), reached.end());
  }
  return std::nullopt;
}

std::optional<Path> DepthSearch::leave() {
  const Frame frame = frames_.back();
  if (frame.lowest < frame.index) {
    frames_.pop_back();
    frames_.back().lowest = std::min(frames_.back().lowest, frame.lowest);
    return std::nullopt;
  }
  if (frame.cyclic || frame.index + 1 < open_.size()) {
    std::vector<StateView> members;
    for (const Entry& member : std::span(open_).subspan(frame.index)) {
      members.emplace_back(open_values_.data() + member.offset, member.size);
    }
    if (std::optional<Path> rest = find_fair_cycle(walker_, members, [this] { flush(); })) {
      const Path start = path_here();
      rest->choices.insert(rest->choices.begin(), start.choices.begin(), start.choices.end());
      return rest;
    }
  }
  frames_.pop_back();
  open_values_.resize(open_[frame.index].offset);
  for (; open_.size() > frame.index; open_.pop_back()) {
    const Entry& member = open_.back();
    chains_[member.fingerprint.high & (chains_.size() - 1)] = member.chain;
    recent_place(member.fingerprint) = member.fingerprint;
    added_ += finished_.insert(member.fingerprint) ? 1 : 0;
    tick();
  }
  return std::nullopt;
}

void DepthSearch::rechain() {
  chains_.assign(4 * chains_.size(), kNone);
  for (std::uint32_t index = 0; index < open_.size(); ++index) {
    Entry& entry = open_[index];
    entry.chain = std::exchange(chains_[entry.fingerprint.high & (chains_.size() - 1)], index);
  }
}

Path DepthSearch::path_here() const {
  Path path;
  for (const Frame& frame : std::span(frames_).subspan(1)) {
    path.choices.push_back(open_[frame.index].choice);
  }
  return path;
}

}  // namespace aqs::check::states
