#include "checker/cli/manual.hpp"

#include <fmt/format.h>

#include "reports/results/names.hpp"
#include "reports/results/version.hpp"

namespace aqs::check {
namespace {

constexpr std::string_view kDescription = R"(.SH DESCRIPTION
.B aqs\-check
runs the source of the aqs library, and classes built on it, under every interleaving of a
few threads.
Each search ends in one of four verdicts.
.TP
.B verified
Every behaviour was explored under the stated memory model.
.TP
.B passed
A bounded or random search ended without a violation.
.TP
.B violated
A schedule breaks the program, and is shown step by step.
.TP
.B inconclusive
A limit or a signal cut the search short.
)";

constexpr std::string_view kEnvironment = R"(.SH ENVIRONMENT
.TP
.B AQS_MPI
If 0, a task of
.B mpirun
or
.B srun
works alone, and joins no others.
.TP
.B CXX
The compiler for the headers that
.B audit
and
.B \-\-with
name.
.TP
.B JAVA_HOME
The JDK for Java code, unless
.B \-\-java\-home
names one.
.TP
.B NO_COLOR
If set and not empty, a terminal gets plain text, as a pipe does.
.SH SEE ALSO
The manual, in
.I share/doc/aqs
under the installation prefix.
)";

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    if (byte == '-') escaped += '\\';
    escaped += byte;
  }
  return escaped;
}

std::string usage_of(const Parameter& parameter) {
  std::string usage = parameter.name.empty() ? "" : fmt::format("\\fB{}\\fR", roff(parameter.name));
  if (parameter.value.empty()) return usage;
  return fmt::format("{}{}\\fI{}\\fR{}", usage, usage.empty() ? "" : " ", roff(parameter.value),
                     parameter.repeats && usage.empty() ? "..." : "");
}

std::string synopsis_of(const Command& command) {
  std::string line = fmt::format(".PP\n\\fBaqs\\-check {}\\fR", command.name);
  bool has_options = false;
  for (const Parameter& parameter : command.parameters) {
    if (parameter.required) {
      line += ' ' + usage_of(parameter);
    } else if (parameter.name.empty()) {
      line += fmt::format(" [{}]", usage_of(parameter));
    } else {
      has_options = true;
    }
  }
  return line + (has_options ? " [\\fIOPTION\\fR...]\n" : "\n");
}

std::string item(std::string_view term, std::string_view text) {
  return fmt::format(".TP\n{}\n{}\n", term, roff(text));
}

}  // namespace

std::string render_manual(std::span<const Command> commands) {
  std::string page = fmt::format(
      ".TH AQS\\-CHECK 1 \"\" \"aqs {}\" \"User Commands\"\n.SH NAME\naqs\\-check \\- {}\n"
      ".SH SYNOPSIS\n",
      version(), roff(kProgramSummary));
  for (const Command& command : commands) page += synopsis_of(command);
  page.append(kDescription).append(".SH COMMANDS\n");
  for (const Command& command : commands) {
    page += fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
    for (const Parameter& parameter : command.parameters) {
      page += item(usage_of(parameter), parameter.help + '.');
    }
  }
  page += ".SH VIOLATIONS\n";
  for (const Kind kind : kAllKinds) page += item(".B " + roff(name_of(kind)), meaning_of(kind));
  page += ".SH EXIT STATUS\n";
  for (const auto& [code, meaning] : kExitMeanings) {
    page += item(fmt::format(".B {}", static_cast<int>(code)), meaning);
  }
  page += ".SH EXAMPLES\n.nf\n";
  for (const Command& command : commands) {
    for (const std::string& example : command.examples) page += roff("aqs-check " + example + '\n');
  }
  return page.append(".fi\n").append(kEnvironment);
}

}  // namespace aqs::check
