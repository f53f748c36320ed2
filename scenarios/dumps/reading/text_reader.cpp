#include "scenarios/dumps/reading/text_reader.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <unordered_set>
#include <utility>

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/reading/deadlock_section.hpp"
#include "scenarios/dumps/reading/forms.hpp"
#include "scenarios/dumps/reading/stack_lines.hpp"
#include "scenarios/dumps/reading/unpaste.hpp"
#include "scenarios/dumps/scan.hpp"
#include "scenarios/input/input_error.hpp"

namespace aqs::check::dumps {
namespace {

struct HeaderReader {
  Form form;
  std::optional<DumpedThread> (*read)(std::string_view);
};

// ThreadInfo's goes last: it alone looks at more than the end of the line, so a name could fool it.
constexpr std::array<HeaderReader, 5> kHeaderReaders{
    {{Form::dump_to_file, read_dump_to_file_header},
     {Form::intellij, read_intellij_header},
     {Form::hotspot, read_hotspot_header},
     {Form::visualvm, read_visualvm_header},
     {Form::thread_info, read_thread_info_header}}};

constexpr int kMostLinesInAName = 8;

bool always_names_owners(Form form) {
  return form == Form::thread_info || form == Form::visualvm || form == Form::jconsole ||
         form == Form::native;
}

class TextReader {
 public:
  TextReader(std::string_view text, std::string_view file) : cutter_(text), file_(file) {}

  void read(std::string_view raw_line) {
    const std::string_view line = cutter_.cut(raw_line);
    if (!trimmed(raw_line).empty()) breaks_off_ = false;
    if (read_header(line) || continue_name(raw_line, line) || line.empty()) return;
    if (read_landmark(line)) return;
    if (part_ == Part::deadlocks) {
      draft_.sections.read(line);
      check_thread_count(draft_.sections.size(), file_);
    } else if (part_ == Part::internals) {
      if (auto inside = read_native_internals(line))
        draft_.dump.internals.push_back(std::move(*inside));
    } else if (part_ == Part::thread) {
      stack_.read(line, draft_.dump.threads.back());
      draft_.dump.shows_lock_owners |= stack_.saw_ownable_list() || contains(line, ", owner #");
      breaks_off_ = std::ranges::count(line, '(') > std::ranges::count(line, ')') ||
                    (line.starts_with("at ") && !contains(line, "("));
    }
  }

  std::vector<Dump> finish() && {
    draft_.broken = breaks_off_;
    end_dump();
    return std::move(dumps_);
  }

 private:
  enum class Part : std::uint8_t { between, thread, deadlocks, internals };

  struct Draft {
    Dump dump;
    DeadlockSections sections;
    std::unordered_set<std::string> thread_keys;
    bool opened = false;
    bool closed = false;
    bool broken = false;
  };

  bool read_header(std::string_view line) {
    if (!line.starts_with('"') && !line.starts_with('#')) return false;
    if (draft_.dump.form == Form::native)
      return begin_thread(Form::native, read_native_header(line));
    return std::ranges::any_of(kHeaderReaders, [&](const HeaderReader& reader) {
      return begin_thread(reader.form, reader.read(line));
    });
  }

  /// The JVM writes a line break in a thread's name as it is.
  bool continue_name(std::string_view raw_line, std::string_view line) {
    if (name_lines_left_ > 0) {
      --name_lines_left_;
      open_name_.append("\n").append(raw_line);
      if (contains(raw_line, "\"") && read_header(trimmed(open_name_))) return true;
    }
    if (name_lines_left_ == 0 && part_ != Part::deadlocks && starts_with_any(line, {"\"", "#"})) {
      open_name_ = line;
      name_lines_left_ = kMostLinesInAName;
    }
    return false;
  }

  bool read_landmark(std::string_view line) {
    Dump& dump = draft_.dump;
    if (line.starts_with("Full thread dump")) {
      end_dump();
      draft_.opened = true;
      if (is_native_banner(line, file_)) dump.form = Form::native;
    } else if (starts_with_any(line, {"JNI global ref", "End of thread dump"})) {
      draft_.closed = true;
      part_ = Part::between;
      if (dump.form == Form::native) end_dump();
    } else if (line.starts_with("Found one Java-level")) {
      draft_.sections.open();
      part_ = Part::deadlocks;
    } else if (dump.form == Form::native && line.starts_with("Synchronizers:")) {
      part_ = Part::internals;
    } else if (dump.form == Form::native && skip(line, "pid=")) {
      dump.process_id = leading_digits(line);
    } else if (skip(line, "Name:")) {
      jconsole_name_ = line;
    } else if (jconsole_name_ && skip(line, "State:") && parse_state(line) != State::unknown) {
      begin_thread(Form::jconsole, DumpedThread{.name = *jconsole_name_});
      read_status(line, dump.threads.back());
    } else {
      return false;
    }
    return true;
  }

  bool begin_thread(Form form, std::optional<DumpedThread> thread) {
    if (!thread) return false;
    check_thread_count(++threads_, file_);
    // Most forms have no banner, so a thread that comes a second time starts the next dump.
    const std::string key = thread->id + ' ' + thread->name;
    const bool repeats = !thread->id.empty() && draft_.thread_keys.contains(key);
    if (repeats || (!draft_.dump.threads.empty() && form != draft_.dump.form)) end_dump();
    draft_.thread_keys.insert(key);
    draft_.dump.form = form;
    draft_.closed |= form == Form::hotspot && closes_hotspot_dump(*thread);
    draft_.dump.threads.push_back(std::move(*thread));
    stack_ = StackReader(form);
    part_ = Part::thread;
    name_lines_left_ = 0;
    jconsole_name_.reset();
    return true;
  }

  void end_dump() {
    Draft draft = std::exchange(draft_, {});
    part_ = Part::between;
    Dump& dump = draft.dump;
    const bool has_closing_line = dump.form == Form::hotspot || dump.form == Form::native;
    if (draft.closed) {
      dump.extent = draft.opened ? Extent::whole : Extent::unmarked;
    } else if (draft.broken || (draft.opened && has_closing_line)) {
      dump.extent = Extent::cut_short;
    }
    std::move(draft.sections).apply_to(dump);
    dump.shows_lock_owners |= always_names_owners(dump.form);
    dump.file = file_;
    // A sentence can look like a thread's first line, but has nothing below it.
    const bool has_substance = std::ranges::any_of(dump.threads, [](const DumpedThread& thread) {
      return thread.state != State::unknown || !thread.frames.empty();
    });
    if (!has_substance) return;
    // A report often quotes the telling threads again below the dump.
    const bool is_quotation = dump.form == Form::hotspot && !draft.opened && !draft.closed &&
                              std::ranges::all_of(draft.thread_keys, [&](const std::string& key) {
                                return last_whole_keys_.contains(key);
                              });
    if (is_quotation && !last_whole_keys_.empty()) return;
    if (dump.extent == Extent::whole) last_whole_keys_ = std::move(draft.thread_keys);
    dumps_.push_back(std::move(dump));
  }

  PrefixCutter cutter_;
  std::string_view file_;
  std::vector<Dump> dumps_;
  std::size_t threads_ = 0;
  std::unordered_set<std::string> last_whole_keys_;

  Draft draft_;
  Part part_ = Part::between;
  StackReader stack_{Form::hotspot};
  std::optional<std::string> jconsole_name_;
  std::string open_name_;
  int name_lines_left_ = 0;
  bool breaks_off_ = false;  // Whether the last line so far stops in the middle.
};

}  // namespace

std::vector<Dump> read_text_dumps(std::string_view text, std::string_view file) {
  TextReader reader(text, file);
  while (!text.empty()) reader.read(take_until(text, '\n'));
  return std::move(reader).finish();
}

void check_thread_count(std::size_t count, std::string_view file) {
  if (count <= kMaxDumpThreads) return;
  throw InputError({std::string(file)},
                   "has too many threads: the limit is " + std::to_string(kMaxDumpThreads));
}

}  // namespace aqs::check::dumps
