#include "checker/cli/java_run.hpp"

#include <chrono>

#include "checker/cli/commands.hpp"
#include "checker/frontends/jvm/java_program.hpp"
#include "scenarios/input/input_error.hpp"

namespace aqs::check {
namespace {

std::vector<std::string> java_inputs(const std::string& first, std::vector<std::string> others) {
  std::erase_if(others, [](const std::string& input) { return !jvm::is_java_input(input); });
  others.insert(others.begin(), first);
  return others;
}

}  // namespace

JavaRun::JavaRun(const std::string& input, std::vector<std::string> with,
                 const JavaOptions& options)
    : code_(java_inputs(input, std::move(with)), options) {
  try {
    origin_.main_class = jvm::JavaProgram::main_class_of(code_);
  } catch (const jvm::BadClassFile&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw InputError({input}, error.what());
  }
}

CheckResult JavaRun::check(const SearchOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  for (;;) {
    jvm::JavaProgram program(code_, origin_.main_class, {origin_.carriers, origin_.locks_threads});
    try {
      CheckResult checked = check::check(program, options);
      checked.result.seconds =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      return checked;
    } catch (const Refused& refusal) {
      const std::optional<jvm::ThreadNeeds> more = program.greater_needs(refusal);
      if (!more) throw;
      origin_.carriers = more->carriers;
      origin_.locks_threads = more->locks_threads;
    }
  }
}

void require_java_search(const SearchOptions& options) {
  if (options.engine == Engine::relacy) throw UsageError("only the states engine runs Java");
  if (options.memory_model == MemoryModel::rc11)
    throw UsageError(
        "Java is checked under sequential consistency, so --memory-model rc11 does not apply");
}

}  // namespace aqs::check
