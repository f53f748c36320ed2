#pragma once

// Undoes what logs, terminals, mail and web pages do to a dump.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace aqs::check::dumps {

/// `text` without JSON log records around its lines, colour codes, HTML and syslog escapes, hard
/// spaces and curly quotes; nothing if it has none of them.
std::optional<std::string> unescape_paste(std::string_view text);

/// Finds where the dump's own text starts in a line. A log's prefix changes from line to line, so
/// this looks for the first place where something that dumps say begins.
class PrefixCutter {
 public:
  /// Learns from `text` how many quotes the prefix has, as they also open thread names.
  explicit PrefixCutter(std::string_view text);

  /// Empty if the line has nothing of a dump.
  [[nodiscard]] std::string_view cut(std::string_view line) const;

 private:
  std::size_t prefix_quotes_ = 0;
};

/// `lines` of indented JSON, each without its prefix of `prefix_quotes` quotes. The first line
/// has none.
std::string cut_json_prefixes(std::string_view lines, std::size_t prefix_quotes);

}  // namespace aqs::check::dumps
