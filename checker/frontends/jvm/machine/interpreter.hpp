#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "checker/frontends/jvm/machine/thread_state.hpp"
#include "checker/frontends/jvm/machine/vm.hpp"

namespace aqs::check::jvm {

/// Why the interpreter has stopped.
struct Request {
  enum class Kind : std::uint8_t {
    // These want an answer.
    op,
    same_referent,  ///< Of `op.operand` and `op.expected`.
    is_thread,      ///< Of `op.operand`.
    queue_call,     ///< On our core: `op.cell` is the object, `op.expected` the QueueCall.
    // These do not.
    bare_op,
    returned,  ///< With the number `op.operand`.
    threw,     ///< `op.expected` points to the Class, and `op.text` describes it.
  };

  Kind kind = Kind::returned;
  Op op;
};

/// How code runs outside a search. It then acts on the initial objects themselves, and what it
/// publishes becomes one.
struct Solo {
  enum class Kind : std::uint8_t {
    /// `main`, for as long as nothing that it does could be affected by the threads that it starts.
    prelude,
    constructor,
    users_initialiser,  ///< It must leave alone what was there before it.
    jdks_initialiser,
  };

  Kind kind = Kind::constructor;
  const Class* initialising = nullptr;

  // Of a prelude.
  bool main_is_known = false;  ///< Whether other threads could have a reference to it.
  std::set<ThreadIndex> joined{};
  std::vector<Word> before_joins{};  ///< Its state at the first join.
};

/// A duration from which on a timeout is taken never to fire: about a year, in nanoseconds.
inline constexpr std::int64_t kForever = std::int64_t{1} << 55;

inline constexpr std::string_view kTooManyThreads = "the program starts too many threads";
inline constexpr std::string_view kLocksThread = "the program locks a Thread";

CodeSite site_of(const Frame& frame);
/// Tells a trace its name.
void note_object(const InitialObject& object);

/// Runs one thread's bytecode up to its next request.
///
/// An instruction that makes a request is abandoned, and later run again from its start, with the
/// answers so far. So a thread's whole state is its ThreadState, and an instruction may change
/// nothing before its last request.
class Interpreter {
 public:
  Interpreter(Vm& machine, Solo* alone) : vm(machine), solo(alone) {}

  /// Begins a call, whose end is a request. A long takes two arguments.
  void begin(Method& method, std::span<const Datum> arguments);
  /// Goes on, with the answer to the last request if that wanted one.
  Request run(std::optional<Word> answer = std::nullopt);
  /// What a call returned that was made outside a search.
  [[nodiscard]] Datum result() const { return thread.resolved(result_); }

  Vm& vm;
  Solo* solo;
  ThreadState thread;
  Word self = thread_word(0);
  bool narrates = false;
  bool has_head_start = false;  ///< It runs before the search, up to its first request.

  // The rest is for instructions and natives.

  // In interpreter.cpp.
  Word ask(Op op);
  Word ask(Request::Kind kind, const Op& op);
  void go_round(Lap lap);
  /// Ends a run that is alone, since what comes next depends on other threads.
  void need_others() { go_round(Lap::idle); }
  /// `nanos` is how much time runs out, if that is known.
  bool choose(Chance chance = Chance::unspecified, std::int64_t nanos = 0);
  /// Throws what the method of that name in the stand-in `Faults` does.
  [[noreturn]] void raise(std::string_view fault, std::vector<Datum> arguments = {});
  /// Whether no other thread exists yet.
  [[nodiscard]] bool is_alone() const;
  [[nodiscard]] bool in_prelude() const {
    return solo != nullptr && solo->kind == Solo::Kind::prelude;
  }
  /// It must be one that is known.
  std::int64_t number(Datum datum, std::string_view use);

  // In calls.cpp.
  /// Ends the run with a violation.
  void fail_with(Datum exception);
  /// Has the running native's result be that of `method`, which takes no arguments.
  void tail_call(Method& method) { tail_call_ = &method; }

  // In references.cpp.
  Datum make(Class& type);
  Datum make_array(Class& type, std::int64_t length);
  Datum make_string(const std::u16string& text);
  std::u16string text_of(Datum string);
  Class& class_of(Datum reference);
  bool is_instance(Datum reference, const Class& type);
  bool is_same(Datum first, Datum second);
  /// Whether cells refer to it by a thread's word.
  bool is_thread_word(Datum reference);
  std::size_t length_of(Datum array);
  std::int32_t hash_of(Datum reference);
  Datum current_thread();
  /// The initial object, own object or node that has the fields of `owner`.
  Datum holder_of(Datum reference, const Class& owner);
  Object* own(Datum reference);

  // In publication.cpp.
  /// Publishes what it refers to, which takes `name` if it becomes an initial object.
  Word word_of(Datum datum, const std::string& name = "");
  Datum datum_of(Word word, const Field& field);

  // In memory.cpp.
  struct Use {
    OpKind kind = OpKind::load;
    Datum operand{};
    Datum expected{};
    bool is_plain = false;
    bool is_hidden = false;
    Wait wait = Wait::usual;
  };
  struct Found {
    Datum value;  ///< The WaitEnd, if it waits.
    bool swapped = false;
  };
  /// `object` is the class's statics for a static field.
  Found access(Datum object, const Field& field, const Use& use);
  Datum get(Datum object, const Field& field) { return access(object, field, {}).value; }
  Datum get(Datum object, const std::string& owner, std::string_view field);
  void set(Datum object, const Field& field, Datum value) {
    access(object, field, {OpKind::store, value});
  }
  /// Raises the faults of a bad array or index.
  const Field& element_of(Datum array, std::int64_t index);
  [[nodiscard]] bool runs_watched_code() const;

  // In monitors.cpp.
  void enter_monitor(Datum reference);
  void exit_monitor(Datum reference);
  bool holds_monitor(Datum reference);
  /// For a wait. The thread still counts as a holder.
  void lend_monitor(Datum reference);
  void regain_monitor(Datum reference);
  static const Field& monitor_field();
  const Field& waiters_field();

  // In initialisation.cpp.
  /// False if the thread has first to run something, after which the instruction begins again.
  bool initialise(Class& type);
  /// The Initialisation that the thread must run before it uses the class, or null.
  Datum pending_initialisation(Class& type);
  Datum statics_of(const Field& field);
  /// Its initialiser has run, while no other thread existed.
  static void seal(Class& type);
  static std::vector<Class*> initialised_before(const Class& type);

  // In clock.cpp.
  Datum read_clock(Datum::Tag clock);
  void pass_time(std::int64_t nanos);

  // In narration.cpp.
  /// The innermost line that is no helper's.
  [[nodiscard]] CodeSite site() const;
  [[nodiscard]] CodeSite users_site() const;
  /// Such as "java.lang.IllegalStateException: closed".
  std::string describe_exception(Datum exception);
  CodeSite origin_of(Datum exception);

 private:
  struct Suspended {};
  struct Raised {
    Method* thrower;
    std::vector<Datum> arguments;
  };

  // In interpreter.cpp.
  Request run_until_request();
  [[noreturn]] void suspend(Request::Kind kind, const Op& op);
  /// Drops the answers since `mark`, which `object` now records.
  void commit(std::size_t mark, Datum object = {});
  Request refusal(std::string_view cause);

  // In instructions.cpp.
  void execute(const Instruction& it);
  void jump(Pc target);
  void shuffle(Opcode opcode);
  void use_field(const Instruction& it);
  void use_array(Opcode opcode);
  void create(const Instruction& it);
  Datum make_arrays(Class& type, std::span<const Datum> lengths);
  void test_type(const Instruction& it);
  void branch(const Instruction& it);
  void switch_on(const Instruction& it);
  Datum constant(Unit& unit, PoolIndex index);
  Class& type_at(PoolIndex index);

  // In arithmetic.cpp.
  void compute(Opcode opcode);
  Datum compute_symbolically(Opcode opcode, Datum left, Datum right);
  /// Below, at or above zero; absent if one is unknown.
  std::optional<int> compare(Datum left, Datum right, bool only_equality);

  // In calls.cpp.
  void invoke(const Instruction& it);
  void call(Method& method);
  void push_frame(Method& method, Frame::Exit exit);
  void call_aside(Method& method, std::span<const Datum> arguments, Frame::Exit exit);
  void leave(std::size_t result_slots);
  void unwind();
  void finish_call(std::size_t argument_slots, std::string_view result_type, Datum result);
  void skip_call(const Constant& callee, bool has_receiver);

  // In references.cpp.
  Datum classified(Datum reference);
  const Shape& shape_of(Datum node);
  InitialObject& object_of_thread(Datum reference);

  // In publication.cpp.
  std::vector<std::size_t> reachable_own(Datum reference);
  void make_initial(Datum reference, const std::string& name);
  void begin_publishing(Datum reference);
  void go_on_publishing(std::optional<Word>& answer);
  [[nodiscard]] bool is_under_construction(Datum reference) const;
  void freeze_text(Object& string);

  // In memory.cpp.
  Found access_own(Datum& datum, const Field& field, const Use& use);
  Found access_shared(Datum holder, const Field& field, const Use& use, Ghost ghost);
  void expose(InitialObject& object, const Field& field, const Op& op);
  Word perform_alone(InitialObject& object, const Field& field, const Op& op);
  Datum loaded(Word word, const Field& field);

  // In monitors.cpp.
  std::optional<std::size_t> hold_of(Datum holder);
  void use_monitor(Datum holder, const Use& use);

  // In initialisation.cpp.
  void initialise_alone(Class& type);

  // In clock.cpp.
  template <class Visit>
  void for_each_instant(Visit visit);
  static bool may_pass(Datum instant);

  // In narration.cpp.
  void name_after_local(const Instruction& store);
  void show_instruction();
  void narrate(const Op& op);
  void narrate_return(const Frame& frame, Datum result, bool threw);

  Frame& frame() { return thread.frames.back(); }
  Datum& peek(std::size_t depth) { return thread.slots[top_ - 1 - depth]; }
  Datum take(std::size_t slots = 1) { return thread.slots[top_ -= slots]; }
  void push(Datum datum, std::size_t slots = 1) {
    if (slots != 0) thread.slots[top_++] = datum;
    if (slots == 2) thread.slots[top_++] = {};
  }
  Object& object_at(Datum datum) { return thread.objects[static_cast<std::size_t>(datum.bits)]; }

  // What the current instruction leaves in the innermost frame, if it ends.
  std::size_t top_ = 0;
  Pc next_ = 0;
  std::size_t answered_ = 0;
  std::size_t older_objects_ = 0;  // How many there were when it began.
  Method* tail_call_ = nullptr;
  std::optional<Request> request_;
  Datum result_;
};

}  // namespace aqs::check::jvm
