#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "checker/engines/states/automaton.hpp"
#include "checker/engines/states/compile/encoder.hpp"
#include "checker/engines/states/compile/image_pool.hpp"
#include "checker/engines/states/compile/thread_runner.hpp"
#include "checker/engines/states/fingerprint.hpp"

namespace aqs::check::states {

/// Builds a Program's automaton by running its threads: a local state is an image of a thread's
/// stack and heap, and an edge is found by resuming that image with one result.
class Compiler {
 public:
  explicit Compiler(Program& program);

  [[nodiscard]] const Automaton& automaton() const { return automaton_; }
  [[nodiscard]] const Remark& remark(std::uint32_t detail) const { return encoder_.remark(detail); }

  [[nodiscard]] const CellType* type_of_static(std::size_t slot) const {
    return encoder_.type_of_static(slot);
  }
  /// Of the cell that a local state uses.
  [[nodiscard]] const CellType* type_at(LocalStateId local_state) const {
    return origins_[local_state].type;
  }
  /// Of an Edge.
  [[nodiscard]] const std::vector<BlockId>& blocks(std::uint32_t set) const {
    return *block_sets_[set];
  }
  /// It grows with every edge that is added.
  [[nodiscard]] std::size_t edge_count() const { return edge_count_; }

  void order_births() { automaton_.orders_births = true; }
  void add_racy(CellSet cells) { automaton_.racy.add(cells); }
  /// Prepares for a search under another referee, or none. From now on it speculates only on the
  /// calls that this one allows.
  void start_over(Rulings* rulings);

  /// Adds an edge that a search has met, unless it is there. It may widen the layout.
  void add(MissingEdge missing);
  /// Adds the edges that a search could meet, given the values that each cell was seen to hold.
  /// Some are impossible, so a counting loop would never end: it stops at a distance from the
  /// edges that were met. Returns whether it added them all. `poll` is called now and then.
  bool speculate(std::size_t most_edges, const std::function<void()>& poll);
  /// Which steps the search may have taken.
  enum class Reached : std::uint8_t { no_violation, any_step };
  /// Throws Refused if a spawned thread reads an ordinary variable that its ancestor goes on to
  /// change. The automaton was built as if they kept their values from the time of the spawn.
  void confirm_isolation(Reached reached, const std::function<void()>& poll);
  /// Throws Refused if a step depends on which address a node has, as it does in code that orders
  /// or hashes addresses. The automaton was built as if only their equality mattered.
  void confirm_any_addresses(const std::function<void()>& poll);

 private:
  /// The values seen in one static cell, or in one field of one type of node.
  using Domain = std::set<ValueId>;

  /// What it takes to resume a local state.
  struct Origin {
    std::size_t body = 0;
    LocalStateId spawner = kFinished;  ///< The `spawn` that began this thread, if any.
    ImagePool::Handle image;
    OpKind kind = OpKind::load;
    bool waits = false;
    const CellType* type = nullptr;
    Word operand = 0;
    Word expected = 0;
    Domain* domain = nullptr;
    std::uint32_t edge_room = 0;
    bool met = false;
  };

  LocalStateId start_thread(std::size_t body, LocalStateId spawner);
  LocalStateId intern(const Pause& pause, std::size_t body, LocalStateId spawner);
  LocalStateId edge_target(LocalStateId from, ValueId label);
  [[nodiscard]] Word result_for(const Origin& origin, ValueId label) const;
  const Pause& resume(LocalStateId from, ValueId label);
  std::uint32_t take_block_set();
  bool forget_surroundings_after(const Pause& pause);
  void surround(std::size_t body, LocalStateId spawner, std::span<const Patch> patches = {});
  [[nodiscard]] std::vector<ValueId> likely_labels(LocalStateId local_state) const;
  [[nodiscard]] static Fingerprint identity(const Pause& pause, std::size_t body,
                                            LocalStateId spawner);
  std::vector<std::vector<Patch>> later_changes(LocalStateId spawn);
  std::vector<std::vector<Patch>> other_nodes(LocalStateId spawn);
  void confirm_unmoved(LocalStateId spawn, std::span<const Patch> patches, Reached reached,
                       std::string_view complaint);

  Program& program_;
  ThreadRunner runner_;
  Automaton automaton_;
  Encoder encoder_;
  ImagePool images_;
  std::deque<Origin> origins_;
  std::unordered_map<Fingerprint, LocalStateId, Fingerprint::Hash> local_states_;
  std::map<std::tuple<bool, ValueId, const CellType*>, Domain> domains_;
  Domain interrupt_flags_{0};
  std::map<std::pair<OpKind, Word>, Domain> replies_;
  std::map<std::vector<BlockId>, std::uint32_t> block_set_numbers_{{{}, 0}};
  std::vector<const std::vector<BlockId>*> block_sets_{&block_set_numbers_.begin()->first};
  std::size_t edge_count_ = 0;
  std::optional<LocalStateId> surrounding_;
};

}  // namespace aqs::check::states
