#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/cli/options.hpp"

namespace aqs::check {

/// How this program was invoked, so that a printed command works when it is pasted.
void set_program_name(std::string name);

/// A command of this program, quoted for a POSIX shell.
class CommandLine {
 public:
  explicit CommandLine(std::string_view command);

  /// A file or a name. One that starts with a dash is kept from looking like an option.
  CommandLine& operand(std::string_view text);
  CommandLine& flag(std::string_view name);
  CommandLine& option(std::string_view name, std::string_view value);
  /// --with for each header, then -I and -D.
  CommandLine& code(const std::vector<std::string>& headers, const CompilerOptions& compiler);
  /// The options that decide which schedule a search finds, where they are not the defaults.
  CommandLine& search(const SearchOptions& options);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace aqs::check
