#include "checker/cli/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <set>
#include <system_error>
#include <tuple>

#include "checker/cli/descriptors.hpp"
#include "reports/results/names.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check::console {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";
constexpr std::size_t kNarrowest = 60;
constexpr std::size_t kWidest = 200;

bool output_yielded = false;
bool progress_shown = false;
std::set<std::string> losses;

std::FILE* prose_stream() { return output_yielded ? stderr : stdout; }

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// Whether `stream` may be given escape sequences.
bool is_fancy(std::FILE* stream) {
  return isatty(fileno(stream)) != 0 && environment("NO_COLOR").empty() &&
         environment("TERM") != "dumb";
}

/// 0 if `stream` is no terminal.
std::size_t terminal_columns(std::FILE* stream) {
  winsize size{};
  return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

/// Unbuffered, so that a log is complete when a job is killed, and a fork repeats nothing.
std::error_code write(std::FILE* stream, std::string_view text) {
  try {
    write_all(fileno(stream), text);
    return {};
  } catch (const std::system_error& error) {
    return error.code();
  }
}

/// If standard error fails, there is nowhere to say so.
void write_aside(std::string_view text) { std::ignore = write(stderr, text); }

void erase_progress() {
  if (progress_shown) write_aside(kEraseLine);
  progress_shown = false;
}

}  // namespace

void yield_standard_output() { output_yielded = true; }

TextStyle style() {
  TextStyle style{.color = is_fancy(prose_stream())};
  if (const std::size_t columns = terminal_columns(prose_stream())) {
    style.width = std::clamp(columns, kNarrowest, kWidest);
  }
  return style;
}

void print(std::string_view text) {
  erase_progress();
  if (const std::error_code error = write(prose_stream(), text)) {
    report_loss(fmt::format("cannot write standard {}: {}", output_yielded ? "error" : "output",
                            error.message()));
  }
}

void print_error(std::string_view text) {
  erase_progress();
  write_aside(printable_lines(text));
}

void report_loss(const std::string& message) {
  if (losses.insert(message).second) print_error(fmt::format("aqs-check: {}\n", message));
}

bool any_loss() { return !losses.empty(); }

SearchOptions with_progress(SearchOptions options, std::string_view label) {
  if (!is_fancy(stderr)) return options;
  options.on_progress = [label = printable_line(label),
                         unit = unit_of(options.engine)](const Progress& progress) {
    const double rate = static_cast<double>(progress.explored) / std::max(progress.seconds, 1e-3);
    const std::string line = fmt::format(
        "{}: {}, {}/s, {} MiB, {:.0f} s", label, counted(progress.explored, unit),
        with_commas(static_cast<std::uint64_t>(rate)), progress.bytes >> 20, progress.seconds);
    // A line that wraps could not be erased.
    const std::size_t columns = terminal_columns(stderr);
    const std::size_t width = (columns == 0 ? TextStyle{}.width : columns) - 1;
    write_aside(std::string(kEraseLine) + wrapped(line, width).front());
    progress_shown = true;
  };
  return options;
}

}  // namespace aqs::check::console
