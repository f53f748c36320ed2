#include <exception>
#include <new>

#include "checker/cli/arguments.hpp"
#include "checker/cli/command_line.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/descriptors.hpp"
#include "checker/cli/signals.hpp"
#include "checker/engines/states/mpi/ranks.hpp"
#include "scenarios/input/input_error.hpp"

int main(int count, char** words) {
  using namespace aqs::check;
  reserve_standard_streams();
  outlive_failed_writes();
  try {
    if (count > 0) set_program_name(words[0]);
    const std::vector<std::string> arguments(words + (count > 0 ? 1 : 0), words + count);
    const Launch launch = detect_launch();
    // Under mpirun, the other ranks outlive a Ctrl-C, so that the first can still report.
    if (launch.kind == Launch::Kind::mpi) stop_searches_on_signals();
    Ranks ranks(launch, arguments);
    if (const std::string_view cause = ranks.why_alone(); !cause.empty()) {
      console::print_error("aqs-check: warning: " + launch.warning(cause) + '\n');
    }
    if (ranks.serve()) return 0;
    const ExitCode code = execute(arguments);
    return static_cast<int>(console::any_loss() ? ExitCode::bad_input : code);
  } catch (const std::bad_alloc&) {
    console::print_error("aqs-check: out of memory\n");
    return static_cast<int>(ExitCode::inconclusive);
  } catch (const InputError& error) {
    console::print_error(std::string(error.what()) + '\n');
    return static_cast<int>(ExitCode::bad_input);
  } catch (const std::exception& error) {
    console::print_error(std::string("aqs-check: ") + error.what() + '\n');
    return static_cast<int>(ExitCode::bad_input);
  }
}
