#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check {

enum class Start : std::uint8_t {
  /// Before all others, one at a time in order, each until it would sleep (in a timed park too),
  /// ends or performs `end_staging`. All that happens before whatever runs next.
  staged,
  free,
  spawned,  ///< When another thread spawns it, if one ever does.
  last,     ///< Alone, after every thread that started has ended. At most one.
};

struct ThreadSpec {
  std::string name;
  Start start = Start::free;
  /// Threads with one body run the same code and cannot tell which of them they are.
  std::size_t body = 0;
};

struct NamedObject {
  std::string name;
  Address address = 0;
  std::size_t size = 0;
};

/// Defined in models/faults. A runtime only hands it to the program.
enum class Fault : std::uint8_t;

enum class MemoryModel : std::uint8_t { sc, rc11 };

struct Settings {
  Fault fault{};
  bool spurious = false;  ///< A park may return for no reason.
  bool reclaim = false;   ///< Run the real node reclamation in place of an ideal collector.
  MemoryModel memory_model = MemoryModel::sc;  ///< For a search that is told of none.
  /// Java's rules: the search is sequentially consistent, and only lists the races of weak
  /// accesses.
  bool races_are_legal = false;
  /// A cycle with no way out is a violation, unless it halts, or else makes Lap::progress and
  /// leaves no thread asleep for ever.
  bool must_end = false;
};

/// Defined in referee.hpp.
class Referee;

/// A basic block of the user's code.
using BlockId = std::uint32_t;

/// What the engines check. Its threads share nothing that changes except through ops.
class Program {
 public:
  virtual ~Program() = default;

  [[nodiscard]] virtual const std::vector<ThreadSpec>& threads() const = 0;
  [[nodiscard]] virtual Settings settings() const = 0;
  [[nodiscard]] virtual std::vector<NamedObject> objects() const = 0;

  /// Puts the shared objects in their initial state, at the same addresses each time. A runtime
  /// calls it before each execution, outside any thread.
  virtual void reset() = 0;
  /// The code of a thread. It may be abandoned at any op, or be resumed from a copy of its stack.
  virtual void run(std::size_t body) = 0;

  /// Whether a spawned thread may read its spawner's stack and heap.
  [[nodiscard]] virtual bool shares_stacks() const { return true; }
  /// Its own, in words. They may grow as its code runs.
  [[nodiscard]] virtual std::vector<std::string> assumptions() const { return {}; }

  /// Only the states engine can check a program that has one.
  [[nodiscard]] virtual Referee* referee() const { return nullptr; }
  /// The blocks that have run since the last call, in order, if it measures its coverage.
  virtual std::vector<BlockId> take_reached_blocks() { return {}; }
};

/// The program cannot be checked soundly. The message names the cause.
class Refused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace aqs::check
