#include "checker/cli/selection.hpp"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/frontends/jvm/inputs/class_path.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/suggest.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostMistakes = 10;

bool has_scenario_extension(const fs::path& path) {
  return strcasecmp(path.extension().c_str(), ".aqs") == 0;
}

/// Hidden files and folders are left out: editors and file managers keep their copies there.
/// aqs_add_scenarios has the same rule, and scripts/tests/selection_test.py compares the two.
std::vector<std::string> scenario_files_in(const std::string& folder) {
  std::vector<std::string> files;
  try {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      const fs::path& path = entry->path();
      if (path.filename().native().starts_with('.')) {
        entry.disable_recursion_pending();
      } else if (has_scenario_extension(path) && !entry->is_directory()) {
        files.push_back(path);
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError({folder}, "cannot read this folder: " + error.code().message());
  }
  if (files.empty()) throw InputError({folder}, "this folder holds no .aqs file");
  std::ranges::sort(files);
  return files;
}

class Selector {
 public:
  explicit Selector(std::optional<Engine> wanted) : wanted_(wanted) {}

  void add_input(const std::string& input) {
    std::error_code error;
    if (fs::is_directory(input, error)) {
      for (const std::string& file : scenario_files_in(input)) attempt([&] { add_file(file); });
    } else if (input == "-" ||
               fs::symlink_status(input, error).type() != fs::file_type::not_found) {
      add_file(input);
    } else if (const CatalogueEntry* entry = find_in_catalogue(input)) {
      add_entry(*entry, engine_for(*entry, wanted_).value_or(wanted_.value_or(Engine::states)));
    } else if (input.empty() || !add_topic(input)) {
      std::vector<std::string_view> names;
      for (const CatalogueEntry& known : catalogue()) names.push_back(known.name);
      throw InputError({input}, "there is no such file, folder or built-in scenario" +
                                    did_you_mean(input, names));
    }
  }

  /// An empty topic is every topic. Returns whether there was such a scenario.
  bool add_topic(std::string_view topic) {
    bool found = false;
    for (const CatalogueEntry& entry : catalogue()) {
      const std::optional<Engine> engine = engine_for(entry, wanted_);
      if (!engine || !(topic.empty() || entry.topic == topic)) continue;
      add_entry(entry, *engine);
      found = true;
    }
    return found;
  }

  template <class Action>
  void attempt(const Action& action) {
    try {
      action();
    } catch (const InputError& error) {
      if (++mistakes_ <= kMostMistakes) console::print_error(fmt::format("{}\n", error.what()));
    }
  }

  std::vector<Selected> finish() && {
    if (mistakes_ > 0) {
      throw UsageError(counted(mistakes_, "inputs") + " could not be used, so nothing was checked");
    }
    std::map<std::string, int> uses;
    for (const Selected& selected : selected_) ++uses[selected.name];
    for (Selected& selected : selected_) {
      if (uses[selected.name] > 1) selected.name = selected.operand;
    }
    return std::move(selected_);
  }

 private:
  void add_file(const std::string& path) {
    std::error_code error;
    const fs::path resolved = fs::canonical(path, error);
    if (!seen_.insert(error ? path : resolved.native()).second) return;
    if (jvm::is_java_input(path)) {
      Selected& program = selected_.emplace_back(
          Selected{fs::path(path).stem().native(), path, false, wanted_.value_or(Engine::states)});
      program.scenario.file = path;
      program.is_java = true;
      return;
    }
    selected_.push_back({path == "-" ? "stdin" : fs::path(path).stem().native(), path, false,
                         wanted_.value_or(Engine::states),
                         parse_scenario(read_input(path, kMaxScenarioBytes), input_name(path))});
  }

  void add_entry(const CatalogueEntry& entry, Engine engine) {
    const std::string name(entry.name);
    if (!seen_.insert(name).second) return;
    selected_.push_back({name, name, true, engine, parse_scenario(entry.text, entry.file)});
  }

  std::optional<Engine> wanted_;
  std::set<std::string> seen_;
  std::vector<Selected> selected_;
  std::size_t mistakes_ = 0;
};

}  // namespace

std::optional<Engine> engine_for(const CatalogueEntry& entry, std::optional<Engine> wanted) {
  if (entry.for_states && wanted != Engine::relacy) return Engine::states;
  if (entry.for_relacy && wanted != Engine::states) return Engine::relacy;
  return std::nullopt;
}

std::vector<Selected> select_scenarios(const std::vector<std::string>& inputs,
                                       std::optional<Engine> wanted) {
  Selector selector(wanted);
  if (inputs.empty()) selector.add_topic({});
  for (const std::string& input : inputs) selector.attempt([&] { selector.add_input(input); });
  return std::move(selector).finish();
}

}  // namespace aqs::check
