#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "models/runtime/op.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

namespace jvm {
class Interpreter;
}

/// Told of each op on one cell by the thread that installed it, after the op.
class CellWatcher {
 public:
  /// `found` is the value that the op read or replaced; `left` is the value after it.
  virtual void accessed(Word found, Word left, bool wrote) = 0;
  /// The thread tested and cleared its interrupt flag, or set it again.
  virtual void took_interrupt(bool /*was_set*/) {}
  virtual void restored_interrupt() {}

 protected:
  ~CellWatcher() = default;
};

/// Follows code that does not go through the Layer, for the thread that installed it.
class Interposer {
 public:
  /// The thread is about to enter the runtime, where others may run. It may perform ops itself.
  virtual void pausing() = 0;
  /// The thread's own code goes on.
  virtual void resumed() = 0;
  /// Where the thread's own code has got to, if it knows.
  [[nodiscard]] virtual CodeSite site() const { return {}; }
  /// The thread's code crashed; returns where, if it knows. This is called outside the thread.
  virtual CodeSite crashed() { return {}; }

 protected:
  ~Interposer() = default;
};

/// A node has no memory, so its constructor runs on a stand-in, whose cells' ops go to the node.
struct NodeConstruction {
  Address stand_in = 0;
  std::size_t bytes = 0;
  Address node = 0;
  const NodeConstruction* outer = nullptr;
};

/// The checking layer's own per-thread variables. They sit on the thread's stack, so that a copy
/// of the stack and the thread's heap is the whole of its local state.
struct ThreadContext {
  /// One of the thread's `thread_private` objects.
  struct Private {
    const void* tag = nullptr;
    Private* next = nullptr;
    virtual ~Private() = default;
  };

  /// An interrupt from no thread of the program, which may come wherever it would be noticed. The
  /// thread keeps its own flag for that, so the others need not fear an `interrupt` op.
  enum class OutsideInterrupt : std::uint8_t { impossible, may_come, pending, taken };

  Ghost ghost = Ghost::no;
  OutsideInterrupt outside_interrupt = OutsideInterrupt::impossible;
  bool failed_spuriously = false;
  bool is_daemon = false;
  const NodeConstruction* construction = nullptr;
  Address watched = 0;
  CellWatcher* watcher = nullptr;
  Private* privates = nullptr;
  Interposer* interposer = nullptr;
  /// Of a thread that runs Java: who runs it, and its state, which is in its heap.
  jvm::Interpreter* interpreter = nullptr;
  std::span<Word> interpreted;
  /// The adjoining cells that it last destructed in another thread's heap, until it frees them.
  Address destructed_start = 0;
  std::size_t destructed_bytes = 0;
};

/// Runs a Program's threads, and decides what each op does and who runs next.
class Runtime {
 public:
  explicit Runtime(Settings settings) : settings_(settings) {}
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  virtual ~Runtime() = default;

  /// Called on the thread's own stack, with its heap set aside. Other threads may run first.
  virtual Word perform(const Op& op) = 0;
  virtual void note(const Note& /*note*/) {}
  /// The calling thread's word.
  virtual Word self() = 0;
  /// Whether two different, non-null words are one node or one thread.
  virtual bool aliases(Word /*first*/, Word /*second*/) { return false; }
  /// Whether a reference is to a thread, and not to a node.
  virtual bool is_thread(Word reference) { return is_thread_word(reference); }
  [[nodiscard]] virtual bool takes_notes() const { return false; }
  /// That of the named object at `address`, if it takes notes.
  [[nodiscard]] virtual std::string name_at(Address /*address*/) const { return {}; }

  [[nodiscard]] const Settings& settings() const { return settings_; }

 private:
  Settings settings_;
};

/// Makes `runtime` the one that ops go to. One runtime is current in a process at a time.
class RuntimeScope {
 public:
  explicit RuntimeScope(Runtime& runtime);
  RuntimeScope(const RuntimeScope&) = delete;
  RuntimeScope& operator=(const RuntimeScope&) = delete;
  ~RuntimeScope();

 private:
  Runtime* outer_;
};

/// What a runtime calls on a new thread's stack. It runs the body, then the destructors of the
/// thread's private objects, and turns an exception that escapes into a `fail` op.
void run_thread(Program& program, std::size_t body);

/// Destroys the thread's private objects that are newer than `kept`, the newest first.
void destroy_privates(ThreadContext& context, const ThreadContext::Private* kept = nullptr);

/// What a runtime calls when a thread's code has crashed, and so never handed control back.
/// Returns where it crashed, if that is known.
CodeSite leave_thread();

// The rest is for code under test.

/// The running thread's context; null outside the threads, and inside the runtime.
ThreadContext* running_thread();
/// Whether a runtime is current, as it is during Program::reset.
bool is_checking();
/// Hands `op` to the current runtime. Outside the threads, as in a constructor that
/// Program::reset runs, loads and stores act on the cell's real bytes.
Word perform(Op op);
void note(const Note& note);
/// Whether `chance` comes about. Both answers are explored.
bool happens(Chance chance, CodeSite site);
Word self_word();
bool same_referent(Word first, Word second);
bool refers_to_thread(Word reference);
/// Whether a note would be of any use.
bool notes_are_taken();
std::string name_at(Address address);
const Settings& current_settings();
[[noreturn]] void fail(Failure failure, std::string_view text, CodeSite site = {},
                       FailureDetail detail = {});
[[noreturn]] void refuse(std::string_view text, CodeSite site = {});

inline bool seeded(Fault fault) { return current_settings().fault == fault; }

/// Makes the calling thread's ops ghosts while it lives. All but the first are glued.
class GhostScope {
 public:
  explicit GhostScope(Ghost first = Ghost::yes);
  GhostScope(const GhostScope&) = delete;
  GhostScope& operator=(const GhostScope&) = delete;
  ~GhostScope();

 private:
  Ghost outer_;
};

/// While it lives, the calling thread's ops act as they do outside the threads.
class OutsideThreads {
 public:
  OutsideThreads();
  OutsideThreads(const OutsideThreads&) = delete;
  OutsideThreads& operator=(const OutsideThreads&) = delete;
  ~OutsideThreads();

 private:
  ThreadContext* context_;
};

/// Performs an op on a cell's real bytes, for memory that no other thread can reach.
Word perform_on_memory(const Op& op);
/// The bytes at a cell's address, which are its initial value.
Word bytes_at(Address cell, const CellType& type);

}  // namespace aqs::check
