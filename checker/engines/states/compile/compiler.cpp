#include "checker/engines/states/compile/compiler.hpp"

#include <algorithm>
#include <deque>

#include "checker/engines/states/rulings.hpp"

namespace aqs::check::states {
namespace {

constexpr std::size_t kSpeculationDepth = 96;
constexpr std::size_t kPollPeriod = 1024;

}  // namespace

Compiler::Compiler(Program& program)
    : program_(program), runner_(program), encoder_(automaton_, runner_) {
  const std::vector<ThreadSpec>& threads = program.threads();
  automaton_.layout = {.threads = static_cast<ThreadIndex>(threads.size()),
                       .refereed = program.referee() != nullptr,
                       .statics = threads.size()};
  automaton_.spurious = program.settings().spurious;
  automaton_.races_are_legal = program.settings().races_are_legal;
  automaton_.must_end = program.settings().must_end;
  automaton_.named_threads = runner_.spawns();
  automaton_.instructions.resize(kDormant + 1);
  origins_.resize(kDormant + 1);
  for (std::size_t slot = 0; slot < threads.size(); ++slot) {
    automaton_.first_statics.push_back(thread_value(slot));
  }
  std::uint32_t stages = 0;
  for (const ThreadSpec& thread : threads) {
    Header header;
    header.local_state =
        thread.start == Start::spawned ? kDormant : start_thread(thread.body, kFinished);
    header.last = thread.start == Start::last ? 1 : 0;
    header.stage = thread.start == Start::staged ? ++stages : 0;
    origins_[header.local_state].met = true;
    automaton_.first_headers.push_back(header);
  }
}

void Compiler::start_over(Rulings* rulings) {
  automaton_.racy = {};
  automaton_.rulings = rulings;
  if (!replies_.contains({OpKind::begin_call, kAnyCall})) return;
  for (Origin& origin : origins_) origin.met &= origin.kind == OpKind::begin_call;
}

void Compiler::add(MissingEdge missing) {
  if (Domain* domain = origins_[missing.local_state].domain;
      domain != nullptr && missing.label != kSwapped) {
    domain->insert(missing.label);
  }
  const LocalStateId target = edge_target(missing.local_state, missing.label);
  origins_[target].met = true;
  if (origins_[missing.local_state].kind == OpKind::begin_call) {
    origins_[missing.local_state].met = true;
  }
}

bool Compiler::speculate(std::size_t most_edges, const std::function<void()>& poll) {
  std::vector<std::size_t> distances(origins_.size(), kSpeculationDepth + 1);
  std::deque<LocalStateId> queue;
  const auto reach = [&](LocalStateId local_state, std::size_t distance) {
    distances.resize(origins_.size(), kSpeculationDepth + 1);
    if (distances[local_state] <= distance) return;
    distances[local_state] = distance;
    queue.push_back(local_state);
  };
  for (LocalStateId local_state = 0; local_state < origins_.size(); ++local_state) {
    if (origins_[local_state].met) reach(local_state, 0);
  }
  for (std::size_t edges = 0; !queue.empty(); queue.pop_front()) {
    const LocalStateId from = queue.front();
    if (distances[from] == kSpeculationDepth || edges > most_edges) return false;
    for (const ValueId label : likely_labels(from)) {
      if (++edges % kPollPeriod == 0) poll();
      reach(edge_target(from, label), distances[from] + 1);
    }
    const Instruction& instruction = automaton_.instructions[from];
    if (instruction.opcode == Opcode::spawn) reach(instruction.detail, distances[from] + 1);
  }
  return true;
}

std::vector<ValueId> Compiler::likely_labels(LocalStateId local_state) const {
  const Instruction& instruction = automaton_.instructions[local_state];
  if (instruction.opcode == Opcode::begin_call && instruction.detail == kAnyCall) {
    // A thread that makes any number of calls could otherwise count its own holds for ever.
    if (!origins_[local_state].met) return {};
    const std::set<std::uint8_t>& picks = automaton_.rulings->picks();
    std::vector<ValueId> labels(picks.size());
    std::ranges::transform(picks, labels.begin(), label_of_reply);
    return labels;
  }
  if (instruction.wait != Wait::usual) {
    std::vector<ValueId> labels = {label_of_end(WaitEnd::done)};
    if (instruction.wait == Wait::timed) labels.push_back(label_of_end(WaitEnd::timed_out));
    if (instruction.wait != Wait::forever) labels.push_back(label_of_end(WaitEnd::early));
    return labels;
  }
  if (const Domain* domain = origins_[local_state].domain) {
    std::vector<ValueId> labels(domain->begin(), domain->end());
    if (instruction.opcode == Opcode::compare_exchange) {
      std::erase(labels, instruction.expected);
      labels.push_back(kSwapped);
    }
    return labels;
  }
  switch (instruction.opcode) {
    case Opcode::compare:
    case Opcode::choose:
    case Opcode::test_interrupt:
    case Opcode::test_ended:
    case Opcode::timed_park: return {0, kOne};
    case Opcode::allocate: return {kReference};
    case Opcode::fail:
    case Opcode::refuse:
    case Opcode::none: return {};
    default: return {0};
  }
}

LocalStateId Compiler::edge_target(LocalStateId from, ValueId label) {
  if (const Edge* known = automaton_.find_edge(automaton_.instructions[from], label)) {
    return known->target;
  }
  Edge edge{.label = label, .first_source = static_cast<std::uint32_t>(automaton_.sources.size())};
  if (automaton_.instructions[from].opcode == Opcode::update) {
    if (label != 0 && label < kOne) throw Refused("a thread does arithmetic on a thread's id");
    const Origin& op = origins_[from];
    edge.written = encoder_.id_of_integer(
        apply_arithmetic(op.kind, encoder_.word_of(label), op.operand, op.type->bytes));
  }
  surround(origins_[from].body, origins_[from].spawner);
  program_.take_reached_blocks();
  const Pause& pause = resume(from, label);
  edge.blocks = take_block_set();
  ++edge_count_;
  for (const std::uint8_t source : pause.old_tokens) {
    if (source >= automaton_.instructions[from].registers &&
        (source != Edge::kResult || label != kReference)) {
      throw Refused("a thread keeps a node's address or a thread's id in an unchecked variable");
    }
    automaton_.sources.push_back(source);
  }
  edge.target = intern(pause, origins_[from].body, origins_[from].spawner);

  // An instruction's edges lie together, so they move when they outgrow their room.
  Instruction& instruction = automaton_.instructions[from];
  std::vector<Edge>& edges = automaton_.edges;
  if (std::uint32_t& room = origins_[from].edge_room; instruction.edge_count == room) {
    room = std::max(2U, 2 * room);
    const auto first = static_cast<std::uint32_t>(edges.size());
    edges.resize(first + room);
    std::copy_n(edges.begin() + instruction.first_edge, instruction.edge_count,
                edges.begin() + first);
    instruction.first_edge = first;
  }
  edges[instruction.first_edge + instruction.edge_count++] = edge;
  return edge.target;
}

std::uint32_t Compiler::take_block_set() {
  const auto [entry, added] =
      block_set_numbers_.emplace(program_.take_reached_blocks(), block_sets_.size());
  if (added) block_sets_.push_back(&entry->first);
  return entry->second;
}

Word Compiler::result_for(const Origin& origin, ValueId label) const {
  if (origin.kind == OpKind::begin_call || origin.kind == OpKind::end_call || origin.waits) {
    return label - label_of_reply(0);
  }
  return label == kSwapped ? origin.expected : encoder_.word_of(label);
}

const Pause& Compiler::resume(LocalStateId from, ValueId label) {
  const Origin& origin = origins_[from];
  return runner_.run(origin.body, images_.get(origin.image), result_for(origin, label));
}

/// A step that crashed may have lifted the protection of other threads' memory.
bool Compiler::forget_surroundings_after(const Pause& pause) {
  const bool crashed = pause.reason == Pause::Reason::crashed || pause.op.kind == OpKind::refuse;
  if (crashed) surrounding_.reset();
  return crashed;
}

LocalStateId Compiler::start_thread(std::size_t body, LocalStateId spawner) {
  surround(body, spawner);
  const Pause& pause = runner_.run(body, {}, 0);
  if (!pause.old_tokens.empty()) throw Refused("a thread starts with another thread's node");
  return intern(pause, body, spawner);
}

Fingerprint Compiler::identity(const Pause& pause, std::size_t body, LocalStateId spawner) {
  const Fingerprint image = fingerprint_of(std::as_bytes(std::span(pause.image)));
  const Op& op = pause.op;
  const std::array<Word, 9> parts = {image.low,
                                     image.high,
                                     body,
                                     spawner,
                                     op.cell,
                                     op.operand,
                                     op.expected,
                                     static_cast<Word>(op.kind),
                                     static_cast<Word>(pause.reason)};
  return fingerprint_of(std::as_bytes(std::span(parts)));
}

LocalStateId Compiler::intern(const Pause& pause, std::size_t body, LocalStateId spawner) {
  if (pause.reason == Pause::Reason::finished) return kFinished;
  forget_surroundings_after(pause);
  const auto local_state = static_cast<LocalStateId>(origins_.size());
  const Fingerprint key = identity(pause, body, spawner);
  if (const auto known = local_states_.find(key); known != local_states_.end())
    return known->second;
  if (local_state == kMaxLocalStates) throw CutShort("the threads have millions of local states");

  // This may throw at a limit, after which a session goes on with the same compiler.
  const Instruction instruction = encoder_.encode(pause);
  local_states_.emplace(key, local_state);
  Origin origin{.body = body,
                .spawner = spawner,
                .image = images_.add(pause.image),
                .kind = pause.op.kind,
                .waits = pause.op.wait != Wait::usual,
                .type = pause.op.type,
                .operand = pause.op.operand,
                .expected = pause.op.expected};
  if (reads_cell(instruction.opcode) && !origin.waits) {
    origin.domain = &domains_[{instruction.base != 0, instruction.slot, pause.op.type}];
  } else if (instruction.opcode == Opcode::take_interrupt) {
    origin.domain = &interrupt_flags_;
  } else if (instruction.opcode == Opcode::begin_call || instruction.opcode == Opcode::end_call) {
    origin.domain =
        &replies_[{origin.kind, origin.kind == OpKind::begin_call ? origin.operand : 0}];
  }
  automaton_.instructions.push_back(instruction);
  origins_.push_back(origin);
  if (instruction.opcode == Opcode::spawn) {
    const ThreadSpec& child = program_.threads().at(thread_of(origin.operand));
    const LocalStateId first = start_thread(child.body, runner_.spawns() ? local_state : kFinished);
    automaton_.instructions[local_state].detail = first;
  }
  return local_state;
}

void Compiler::surround(std::size_t body, LocalStateId spawner, std::span<const Patch> patches) {
  if (!runner_.spawns()) return;
  const LocalStateId key =
      spawner != kFinished ? spawner : kMaxLocalStates + static_cast<LocalStateId>(body);
  if (surrounding_ == key && patches.empty()) return;
  std::vector<Ancestor> ancestors;
  for (LocalStateId above = spawner; above != kFinished; above = origins_[above].spawner) {
    ancestors.push_back({origins_[above].body, images_.get(origins_[above].image)});
  }
  runner_.surround(body, ancestors, patches);
  surrounding_ = patches.empty() ? std::optional(key) : std::nullopt;
}

}  // namespace aqs::check::states
