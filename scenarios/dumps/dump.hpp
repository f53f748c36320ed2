#pragma once

// What a thread dump says, whichever form it came in, before any reasoning about it.

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aqs::check::dumps {

/// Over all the dumps of one file.
inline constexpr std::size_t kMaxDumpThreads = 500'000;
inline constexpr std::size_t kMaxJsonDepth = 64;
/// A stack's outer frames are dropped beyond this: the inner ones say what a thread is doing.
inline constexpr std::size_t kFramesKept = 128;

/// The type of the "object" that a thread waits for while another initialises a class.
inline constexpr std::string_view kClassInitialization = "<clinit>";

enum class Form : std::uint8_t {
  hotspot,
  dump_to_file,
  dump_to_json,
  thread_info,
  visualvm,
  jconsole,
  intellij,
  native,  ///< Written by a C++ program on this library.
};

enum class State : std::uint8_t { unknown, runnable, blocked, waiting, timed_waiting };

/// Frames are most of a dump, so they only point into Dump::texts.
struct Frame {
  std::string_view method;  ///< With its package and class, without a module.
  std::string_view place;   ///< Such as "Bank.java:41".
};

/// An address or an identity hash, which names the object within one dump only.
struct Object {
  std::string id;  ///< Hexadecimal, with no prefix and no leading zero.
  std::string type;

  bool operator==(const Object&) const = default;
};

struct Hold {
  Object object;
  bool monitor = true;  ///< Otherwise an ownable synchronizer.
};

/// A thread as another thread's lines mention it. Either part may be empty.
struct Mention {
  std::string name;
  std::string id;
};

struct DumpedThread {
  std::string name;
  std::string id;
  std::string os_id;
  std::string cpu_time;  ///< As written; it changes whenever the thread has run.
  State state = State::unknown;
  bool daemon = false;

  std::vector<Frame> frames;  ///< Innermost first.
  bool frames_cut = false;
  std::optional<Object> blocker;
  std::optional<Mention> blocker_owner;
  std::vector<Hold> holds;
  bool in_reported_deadlock = false;

  // Only our own library's dumps have these.
  bool wants_exclusive = false;
  bool wants_shared = false;
  std::string system_call;
  bool dumper = false;

  void add_frame(Frame frame) {
    if (frames.empty()) frames.reserve(16);
    if (frames.size() < kFramesKept) {
      frames.push_back(frame);
    } else {
      frames_cut = true;
    }
  }
};

/// The inside of a synchronizer, which only our own library's dumps show.
struct Internals {
  Object object;
  bool fair = false;
  std::optional<std::string> owner;  ///< A thread's id, "exited" or "none".
  std::optional<std::int64_t> read_holds;
  std::vector<std::string> read_holders;  ///< Those among the parked threads.
  std::optional<std::int64_t> count;      ///< A semaphore's permits, or a latch's count.
};

enum class Extent : std::uint8_t {
  whole,
  unmarked,   ///< Nothing shows whether some threads were left out.
  cut_short,  ///< It breaks off.
};

/// Strings that stay where they are as more are added.
using Texts = std::deque<std::string>;

struct Dump {
  std::shared_ptr<const Texts> texts;
  std::string file;
  Form form = Form::hotspot;
  Extent extent = Extent::unmarked;
  std::string process_id;
  bool shows_lock_owners = false;
  std::vector<DumpedThread> threads;
  std::vector<Internals> internals;

  /// Whether there is a sign of it. The forms that have no first and last line give none.
  [[nodiscard]] bool may_lack_threads() const {
    return extent == Extent::cut_short || (extent == Extent::unmarked && form == Form::hotspot);
  }
};

/// The dumps in decoded text, in order; at least one. Throws InputError if there is none, or a
/// limit is passed.
std::vector<Dump> read_dumps(std::string pasted, std::string_view file);

}  // namespace aqs::check::dumps
