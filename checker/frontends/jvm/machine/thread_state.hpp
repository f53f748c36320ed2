#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checker/frontends/jvm/machine/heap.hpp"

namespace aqs::check::jvm {

/// An object as one thread knows it. What it makes is its own, and costs no op, until it stores a
/// reference to it where another thread could look.
struct Object {
  enum class Kind : std::uint8_t {
    own,
    publishing,  ///< It is a node already, which `fields` have yet to be copied to.
    node,
    node_or_thread,
    thread,
    alias,  ///< It has turned out to be `fields[0]`.
  };

  Kind kind = Kind::own;
  Class* type = nullptr;  ///< For a node whose shape is not known, only what it is declared as.
  const Shape* shape = nullptr;
  Word word = 0;
  std::int32_t hash = 0;
  std::vector<Datum> fields{};  ///< By slot.
  std::string name{};           ///< That of the first local to hold it, while the thread is alone.
};

struct Frame {
  /// What happens when it returns.
  enum class Exit : std::uint8_t { to_caller, to_retry, to_driver };

  Method* method = nullptr;
  Pc pc = 0;
  std::uint32_t base = 0;  ///< Where its locals begin in ThreadState::slots. Its stack follows.
  std::uint32_t top = 0;
  Exit exit = Exit::to_caller;
  bool is_shown = false;  ///< Whether an Observer has been shown its instruction.
};

struct Hold {
  Datum monitor;
  bool is_outermost = true;
};

/// All that a thread can change without an op.
struct ThreadState {
  enum Root : std::uint8_t {
    thread_locals,
    thrown_by_hook,
    daemon,      ///< Not null if the thread is one.
    own_object,  ///< Of a thread that another started; otherwise its reference is `self`.
    in_flight,   ///< The exception that is unwinding the stack.
    root_count,
  };

  std::vector<Frame> frames;
  std::vector<Datum> slots;
  std::vector<Object> objects;
  std::vector<Hold> holds;
  std::array<Datum, root_count> roots{};
  /// What the requests of the current instruction have returned so far.
  std::vector<Word> answers;
  std::vector<Class*> initialised;  ///< Of the classes that threads initialise, those it may use.
  Class* own_class = nullptr;
  std::optional<ThreadIndex> own_index;

  [[nodiscard]] Datum resolved(Datum datum) const {
    if (datum.tag != Datum::Tag::object) return datum;
    const Object& object = objects[static_cast<std::size_t>(datum.bits)];
    return object.kind == Object::Kind::alias ? object.fields[0] : datum;
  }
  Datum add(Object object) {
    objects.push_back(std::move(object));
    return {Datum::Tag::object, std::ssize(objects) - 1};
  }

  /// Calls `visit` with each slot of the frames that may still be read, and a hook's amount.
  template <class Visit>
  void for_each_live_slot(const Frame& frame, Visit visit) {
    const Code& code = frame.method->code();
    for (std::uint32_t at = 0; frame.base + at < frame.top; ++at) {
      if (at >= code.max_locals || code.is_live(frame.pc, at) || (at == 1 && frame.method->hook))
        visit(at, slots[frame.base + at]);
    }
  }

  /// Threads that will behave alike give the same words: dead locals and unreachable objects are
  /// left out, and the rest are numbered as they are met. One with nothing to remember gives none.
  void pack(std::vector<Word>& words);
  void unpack(std::span<const Word> words);
};

}  // namespace aqs::check::jvm
