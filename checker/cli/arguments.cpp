#include "checker/cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "checker/cli/command_table.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/option_values.hpp"
#include "reports/results/version.hpp"
#include "reports/text/printable.hpp"
#include "reports/text/suggest.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kHelpColumn = 28;

const std::string& label_of(const Parameter& parameter) {
  return parameter.name.empty() ? parameter.value : parameter.name;
}

void give(const Parameter& parameter, const std::string& value) {
  try {
    // An unset shell variable leaves an empty value, or the next option in the value's place.
    if (value.empty() || (!parameter.name.empty() && value.starts_with("--"))) {
      throw UsageError(
          fmt::format("expected {}, not '{}'", parameter.value, printable_line(value)));
    }
    if (!parameter.choices.empty()) parse_choice(value, parameter.choices);
    parameter.take(value);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", label_of(parameter), error.what()));
  }
}

void declare(CLI::App& app, const Parameter& parameter) {
  if (parameter.value.empty()) {
    app.add_flag_callback(parameter.name, [&parameter] { parameter.take(""); }, parameter.help);
    return;
  }
  const auto take = [&parameter](const CLI::results_t& values) {
    for (const std::string& value : values) give(parameter, value);
    return true;
  };
  CLI::Option* option = app.add_option(label_of(parameter), take, parameter.help);
  option->required(parameter.required)->type_name(parameter.value);
  if (parameter.name.empty()) {
    option->option_text(" ");
    if (parameter.repeats) option->expected(1, -1)->allow_extra_args();
  } else {
    option->option_text(parameter.value + (parameter.required ? " (required)" : ""));
    option->multi_option_policy(parameter.repeats ? CLI::MultiOptionPolicy::TakeAll
                                                  : CLI::MultiOptionPolicy::TakeLast);
  }
}

void declare(CLI::App& app, const Command& command) {
  CLI::App& subcommand = *app.add_subcommand(command.name, command.summary);
  subcommand.group("Commands");
  for (const Parameter& parameter : command.parameters) declare(subcommand, parameter);
  std::string examples = "Examples:";
  for (const std::string& example : command.examples) examples += "\n  aqs-check " + example;
  subcommand.footer(examples);
}

std::string closing_help() {
  std::string text = "Exit status:\n";
  for (const auto& [code, meaning] : kExitMeanings) {
    text += fmt::format("  {}  {}\n", static_cast<int>(code), meaning);
  }
  return text + "\n`aqs-check COMMAND --help` shows a command's options.";
}

const Command& command_named(const std::string& name, const std::vector<Command>& commands) {
  std::vector<std::string_view> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.emplace_back(command.name);
  try {
    return commands[parse_choice(name, names)];
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("the command {}", error.what()));
  }
}

std::string unexpected(const std::string& word, const Command& command) {
  if (!word.starts_with('-')) {
    return fmt::format("'{}' is one operand too many for {}", printable_line(word), command.name);
  }
  std::vector<std::string_view> names;
  for (const Parameter& parameter : command.parameters) {
    if (!parameter.name.empty()) names.emplace_back(parameter.name);
  }
  const std::string option = word.substr(0, word.find('='));
  return fmt::format("{} has no option '{}'{}", command.name, printable_line(option),
                     did_you_mean(option, names));
}

}  // namespace

ExitCode execute(std::vector<std::string> arguments) {
  const std::vector<Command> commands = command_table();
  CLI::App app(fmt::format("aqs-check: {}", kProgramSummary), "aqs-check");
  app.get_formatter()->column_width(kHelpColumn);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("Positionals", "Operands");
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", std::string(version()))->description("Show the version");
  app.require_subcommand(0, 1);
  for (const Command& command : commands) declare(app, command);
  app.footer(closing_help());

  if (arguments.empty()) {
    console::print_error(app.help());
    return ExitCode::bad_input;
  }
  const std::string first = arguments.front();
  if (first == "--version") {
    console::print(fmt::format("aqs-check {}\n", version()));
    return ExitCode::ok;
  }
  if (first == "--help" || first == "-h" || first == "help") {
    console::print(
        arguments.size() == 1
            ? app.help()
            : app.get_subcommand(command_named(arguments[1], commands).name)->help("aqs-check"));
    return ExitCode::ok;
  }
  const Command& command = command_named(first, commands);
  const std::string advice = fmt::format("\nSee `aqs-check {} --help`.", command.name);
  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    console::print(app.get_subcommand(command.name)->help("aqs-check"));
    return ExitCode::ok;
  } catch (const CLI::ParseError& error) {
    std::vector<std::string> left = app.remaining(true);
    std::erase(left, "--");
    throw UsageError((left.empty() ? error.what() : unexpected(left.front(), command)) + advice);
  }
  return command.execute();
}

}  // namespace aqs::check
