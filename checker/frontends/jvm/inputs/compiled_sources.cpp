#include "checker/frontends/jvm/inputs/compiled_sources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/common/mapped_file.hpp"
#include "checker/frontends/jvm/inputs/class_names.hpp"
#include "checker/frontends/jvm/inputs/javac.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view kModuleSource = "module-info.java";

void replace_every(std::string& text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

}  // namespace

bool CompiledSources::Source::declares(const std::string& name) const {
  const auto holds = [&](const std::string& type) {
    return (name + '$').starts_with(outline.package + type + '$');
  };
  return outline.is_compact ? holds(path.stem()) : std::ranges::any_of(outline.types, holds);
}

CompiledSources::CompiledSources(const Jdk& jdk, const std::vector<std::string>& paths,
                                 const std::vector<fs::path>& class_path) {
  for (const std::string& path : paths) add(path);
  compile(jdk, class_path);
}

void CompiledSources::add(const fs::path& path) {
  const auto is_same = [&](const Source& known) { return fs::equivalent(known.path, path); };
  if (std::ranges::any_of(sources_, is_same)) return;
  const MappedFile file(path);
  require_class_file_size(file.bytes().size(), path.native());
  sources_.push_back({path, SourceOutline::of(file.bytes())});
  const std::string& package = sources_.back().outline.package;
  const std::optional<fs::path> top = package_root(path.parent_path(), package);
  const Root root = top ? Root{*top} : Root{path.parent_path(), package};
  if (std::ranges::find(roots_, root) == roots_.end()) roots_.push_back(root);
}

fs::path CompiledSources::new_stand_in() {
  fs::path folder = scratch_.path() / "stand-ins" / std::to_string(stand_ins_.size());
  fs::create_directories(folder);
  return folder;
}

/// javac wants a public class in a file of its name, though `java File.java` does not.
fs::path CompiledSources::file_for_javac(const Source& source) {
  const std::string& type = source.outline.public_type;
  if (source.outline.is_compact || type.empty() || type == source.path.stem()) return source.path;
  fs::path copy = new_stand_in() / (type + ".java");
  fs::copy_file(source.path, copy);
  stand_ins_.emplace_back(copy, source.path);
  return copy;
}

/// javac wants a folder for each package, ignores the class path if it sees a module's declaration,
/// and splits a path at ':'.
fs::path CompiledSources::root_for_javac(const Root& root) {
  const auto& [folder, package] = root;
  if (package.empty() && !fs::exists(folder / kModuleSource) &&
      folder.native().find(':') == std::string::npos)
    return folder;
  fs::path top = new_stand_in();
  const fs::path links = top / package;
  fs::create_directories(links);
  for (const fs::directory_entry& entry : fs::directory_iterator(fs::current_path() / folder)) {
    const fs::path name = entry.path().filename();
    if (name != kModuleSource) fs::create_symlink(entry.path(), links / name);
  }
  stand_ins_.emplace_back(links, folder / "");
  return top;
}

void CompiledSources::compile(const Jdk& jdk, const std::vector<fs::path>& class_path) {
  JavacJob job{.class_path = class_path};
  for (const Source& source : sources_) {
    if (source.path.filename() != kModuleSource) job.files.push_back(file_for_javac(source));
  }
  for (const Root& root : roots_) job.source_path.push_back(root_for_javac(root));
  ProcessResult result = run_javac(jdk, job, scratch_.path());
  if (result.succeeded) return;
  for (const auto& [given, typed] : stand_ins_) replace_every(result.output, given, typed);
  while (result.output.ends_with('\n')) result.output.pop_back();
  const std::string subject =
      sources_.size() == 1 ? sources_.front().path.string() : "the Java sources";
  throw std::runtime_error(
      printable_lines(fmt::format("javac could not compile {}\n{}", subject, result.output)));
}

const CompiledSources::Source* CompiledSources::source_declaring(const std::string& name) const {
  const auto found =
      std::ranges::find_if(sources_, [&](const Source& source) { return source.declares(name); });
  return found == sources_.end() ? nullptr : &*found;
}

std::optional<ClassFile> CompiledSources::find(const std::string& name) const {
  std::optional<ClassFile> file = classes_.find(name);
  if (!file) return file;
  if (const Source* source = source_declaring(name)) file->source_file = source->path.filename();
  file->origin = source_of(*file).value_or(source_name_of(*file));
  return file;
}

std::vector<std::string> CompiledSources::names() const {
  std::vector<std::string> all = classes_.names();
  std::erase_if(all, [&](const std::string& name) { return source_declaring(name) == nullptr; });
  return all;
}

std::optional<std::string> CompiledSources::source_of(const ClassFile& file) const {
  if (const Source* source = source_declaring(file.name)) return source->path;
  const std::string name = source_name_of(file);
  for (const auto& [folder, package] : roots_) {
    if (!name.starts_with(package)) continue;
    fs::path path = folder / name.substr(package.size());
    std::error_code ignored;
    if (fs::is_regular_file(path, ignored)) return path;
  }
  return std::nullopt;
}

std::vector<std::string> CompiledSources::main_candidates() const {
  const auto& [path, outline] = sources_.front();
  const std::string namesake = outline.package + path.stem().string();
  if (outline.is_compact) return {namesake};
  std::vector<std::string> candidates;
  for (const std::string& type : outline.types) {
    const std::string name = outline.package + type;
    candidates.insert(name == namesake ? candidates.begin() : candidates.end(), name);
  }
  return candidates;
}

}  // namespace aqs::check::jvm
