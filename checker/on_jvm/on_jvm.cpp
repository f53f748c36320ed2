#include "checker/on_jvm/on_jvm.hpp"

#include <fmt/format.h>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/common/process.hpp"
#include "checker/on_jvm/logger_stubs.hpp"

namespace aqs::check {

std::span<const EmbeddedFile> conductor_sources();

namespace jvm {

JvmRun run_on_jvm(const JavaCode& code, const Vm& vm, Plan plan, const std::string& main_class) {
  constexpr int kOldestJdk = 11;
  if (code.jdk.feature_version() < kOldestJdk)
    throw std::runtime_error(fmt::format("--on-jvm needs JDK {} or later", kOldestJdk));
  const OwnJava conductor(code.jdk, conductor_sources());
  for (const std::string& entry : code.users.entries()) plan.add({"path", entry});
  plan.add({"path", conductor.entry()});
  const std::map<std::string, std::string> stubs = logger_stubs(code, vm);
  std::vector<EmbeddedFile> files;
  files.reserve(stubs.size());
  for (const auto& [name, text] : stubs) files.push_back({name, text});
  std::optional<OwnJava> loggers;
  if (!files.empty()) plan.add({"path", loggers.emplace(code.jdk, files).entry()});
  if (!main_class.empty()) plan.add({"main", main_class});

  const ScratchFolder scratch;
  write_file(scratch.path() / "plan", plan.text());
  const ProcessResult process =
      run_process({code.jdk.home() / "bin/java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
                   "-cp", conductor.entry(), "aqs.jvm.Conductor", scratch.path()});
  const std::string report = file_bytes(scratch.path() / "report").value_or("");
  const std::vector<std::string_view> lines = lines_of(report);
  if (lines.size() < 2) throw std::runtime_error("the JVM's debugger failed:\n" + process.output);
  return {lines[0] == "confirmed", {lines.begin() + 1, lines.end()}};
}

}  // namespace jvm
}  // namespace aqs::check
