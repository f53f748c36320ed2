#include "checker/frontends/native/compile/plugin_build.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <set>
#include <stdexcept>
#include <utility>

#include "checker/frontends/native/compile/assembly.hpp"
#include "checker/frontends/native/compile/block_labels.hpp"
#include "checker/frontends/native/compile/diagnostics.hpp"
#include "checker/frontends/native/compile/kit.hpp"
#include "checker/frontends/native/compile/method_names.hpp"
#include "checker/frontends/native/compile/plugin_cache.hpp"
#include "checker/frontends/native/compile/toolchain.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;
using Arguments = std::vector<std::string>;

// Without optimisation no access is merged or dropped, and each has its own line and frame.
const Arguments kCompileFlags = {"-std=gnu++20",
                                 "-O0",
                                 "-g",
                                 "-w",
                                 "-fPIC",
                                 "-fplt",
                                 "-fno-lto",
                                 "-fvisibility=default",
                                 "-fno-sanitize=all",
                                 "-fsanitize=thread",
                                 "-fno-builtin",
                                 "-ffunction-sections",
                                 "-fno-omit-frame-pointer",
                                 "-fno-stack-protector",
                                 "-ftls-model=global-dynamic",
                                 "-fdiagnostics-color=never",
                                 "-U_FORTIFY_SOURCE"};
// GCC does not instrument a struct that is a call's argument or result, only a copy of one.
const Arguments kGccFlags = {"-fno-elide-constructors", "-fsanitize-coverage=trace-pc",
                             "--param=tsan-instrument-func-entry-exit=0",
                             "-femit-class-debug-always", "-fmax-errors=1"};
const Arguments kClangFlags = {"-mllvm",
                               "-tsan-instrument-read-before-write",
                               "-fsanitize-coverage=bb,no-prune,trace-pc",
                               "-fno-sanitize-thread-func-entry-exit",
                               "-fstandalone-debug",
                               "-ferror-limit=1"};
// The plug-in calls its own, instrumented, copy of each inline function. The loader binds the rest.
const Arguments kLinkFlags = {"-shared",           "-w",
                              "-fno-sanitize=all", "-Wl,-Bsymbolic-functions",
                              "-Wl,-z,lazy",       "-Wl,-z,relro"};

Arguments operator+(Arguments left, const Arguments& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

std::string absolute(const std::string& path) {
  // Removing ".." by its spelling would be wrong after a symbolic link.
  const fs::path whole = fs::absolute(path);
  return (fs::weakly_canonical(whole.parent_path()) / whole.filename()).string();
}

void require_class_name(std::string_view name) {
  const auto fits = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == ':'; };
  if (name.empty() || !std::ranges::all_of(name, fits)) {
    throw std::runtime_error(fmt::format(
        "'{}' is not a class name: give the template's name alone, as in 'Gate' or 'app::Gate'",
        name));
  }
}

Arguments user_arguments(const UserCode& code, const std::string& class_name) {
  Arguments arguments = {"-DAQS_AUDITED_CLASS=" + class_name,
                         "-fmacro-prefix-map=" + fs::current_path().string() + "/="};
  for (const std::string& folder : code.include_folders)
    arguments.push_back("-I" + absolute(folder));
  for (const std::string& definition : code.definitions) {
    if (definition.empty()) throw std::runtime_error("-D needs the name of a macro");
    arguments.push_back("-D" + definition);
  }
  for (const std::string& header : code.headers) {
    const std::optional<std::string> text = file_bytes(header);
    if (!text) throw std::runtime_error(fmt::format("{}: cannot read the header", header));
    // A header of the library's own is there already.
    if (std::ranges::count(kit_headers(), *text, &EmbeddedFile::text) != 0) continue;
    arguments = arguments + Arguments{"-include", absolute(header)};
  }
  return arguments;
}

Arguments kit_arguments(const std::string& kit) {
  return {"-I" + kit + "core/include", "-I" + kit, "-include",
          kit + "checker/frontends/native/plugin/prelude.hpp"};
}

/// The prerequisites in a Makefile rule, as compilers write it.
std::set<std::string> prerequisites(std::string_view rule) {
  std::set<std::string> files;
  std::string file;
  for (std::size_t at = rule.find(':') + 1; at < rule.size(); ++at) {
    const std::string_view pair = rule.substr(at, 2);
    if (pair == "\\ " || pair == "\\#" || pair == "$$") {
      file += rule[++at];
    } else if (rule[at] != ' ' && rule[at] != '\n' && pair != "\\\n") {
      file += rule[at];
    } else if (!file.empty()) {
      files.insert(std::exchange(file, {}));
    }
  }
  return files;
}

/// The files that were read, and the places where a new file could hide one of the user's.
std::vector<std::string> inputs_of(std::string_view rule, const UserCode& code,
                                   const std::string& kit) {
  std::set<std::string> folders;
  for (const std::string& folder : code.include_folders) folders.insert(absolute(folder));
  for (const std::string& header : code.headers)
    folders.insert(fs::path(absolute(header)).parent_path());
  std::set<std::string> inputs;
  for (const std::string& file : prerequisites(rule)) {
    if (file.starts_with(kit)) continue;
    inputs.insert(file);
    for (const std::string& home : folders) {
      if (!file.starts_with(home)) continue;
      for (const std::string& other : folders)
        inputs.insert(other + '/' + file.substr(home.size()));
    }
  }
  return {inputs.begin(), inputs.end()};
}

/// Blames the compiler if it fails with none of the user's code.
void require_fit(const Toolchain& compiler, const CompilerVersion& version, const Arguments& flags,
                 const std::string& kit) {
  ProcessResult trial =
      compiler.run(flags + Arguments{"-S", "-o", kit + "trial.s", "-x", "c++", "/dev/null"});
  if (trial.succeeded)
    trial = compiler.run(kLinkFlags + Arguments{kit + "trial.s", "-o", kit + "trial.so"});
  if (trial.succeeded) return;
  throw std::runtime_error(fmt::format(
      "the C++ compiler '{}' ({}) cannot build aqs-check's own code, so your header is not at "
      "fault: mend its options or its standard library, or name another in CXX\n{}",
      compiler.name(), version.text(), first_error(trial.output, kit)));
}

/// The definition of the macro that lists the names for a plug-in to try.
std::string list_of_names(std::set<std::string> names, const WantedMethods& wanted) {
  names.insert(wanted.names.begin(), wanted.names.end());
  for (const UserMethod& method : inherited_methods()) names.insert(method.name);
  std::string macro = "#define AQS_FOR_EACH_NAME(DO)";
  for (const std::string& name : names) {
    if (is_method_name(name) && !wanted.unwanted.contains(name)) macro += " DO(" + name + ')';
  }
  return macro + '\n';
}

}  // namespace

PluginFile build_plugin(const UserCode& code, const std::string& class_name,
                        const WantedMethods& wanted) {
  require_class_name(class_name);
  const Arguments from_user = user_arguments(code, class_name);
  const Toolchain compiler;

  std::string recipe = compiler.identity();
  for (const std::string& word : kCompileFlags + kGccFlags + kClangFlags + kLinkFlags + from_user) {
    recipe.append(word).push_back('\0');
  }
  for (const EmbeddedFile& header : kit_headers()) recipe += header.text;
  recipe += list_of_names({}, wanted);
  if (wanted.all) recipe += fmt::format("all but {}", fmt::join(wanted.unwanted, " "));
  const PluginCache cache(recipe);
  if (const std::optional<fs::path> cached = cache.find()) return {.path = *cached};

  auto scratch = std::make_unique<ScratchFolder>();
  const std::string kit = scratch->path().string() + '/';
  for (const EmbeddedFile& header : kit_headers())
    write_file(scratch->path() / header.path, header.text);
  // The file system's own clock, which may lag the system's.
  const fs::file_time_type began = fs::last_write_time(scratch->path());
  const std::string assembly_file = kit + "plugin.s";
  const std::string plugin = kit + "plugin.so";
  const CompilerVersion version = compiler.version();
  const Arguments flags =
      kCompileFlags + (version.is_clang ? kClangFlags : kGccFlags) + kit_arguments(kit);
  const auto run = [&](const Arguments& arguments) {
    const ProcessResult result = compiler.run(arguments);
    if (result.succeeded) return;
    require_fit(compiler, version, flags, kit);
    throw std::runtime_error(explain_compile_error(result.output, code, class_name));
  };

  std::set<std::string> names;
  if (wanted.all) {
    run(flags + from_user + Arguments{"-E", "-o", kit + "plugin.ii", "-x", "c++", "/dev/null"});
    names = declared_names(file_bytes(kit + "plugin.ii").value_or(""), kit, class_name);
  }
  write_file(kit + "names.hpp", list_of_names(std::move(names), wanted));
  run(flags + from_user +
      Arguments{"-include", kit + "names.hpp", "-fmacro-prefix-map=" + kit + "=",
                fmt::format("-fdebug-prefix-map={}={}", kit, kKitFolder), "-MD", "-MT", "plugin",
                "-MF", kit + "plugin.d", "-S", "-o", assembly_file, "-x", "c++",
                kit + "checker/frontends/native/plugin/entry.hpp"});
  const std::string assembly = file_bytes(assembly_file).value_or("");
  refuse_opaque_instructions(assembly);
  write_file(assembly_file, with_block_labels(without_initialisers(assembly)));
  run(kLinkFlags + Arguments{assembly_file, "-o", plugin});

  if (const std::optional<std::string> rule = file_bytes(kit + "plugin.d")) {
    cache.keep(plugin, inputs_of(*rule, code, kit), began);
  }
  return {plugin, std::move(scratch)};
}

}  // namespace aqs::check
