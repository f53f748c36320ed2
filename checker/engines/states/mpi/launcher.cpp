#include "checker/engines/states/mpi/launcher.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <initializer_list>
#include <optional>

namespace aqs::check {
namespace {

struct Setting {
  long value;
  std::string text;
};

std::optional<Setting> first_set(std::initializer_list<const char*> variables) {
  for (const char* variable : variables) {
    const char* value = std::getenv(variable);
    if (value == nullptr || *value == '\0') continue;
    return Setting{std::strtol(value, nullptr, 10), fmt::format("{}={}", variable, value)};
  }
  return std::nullopt;
}

}  // namespace

std::string Launch::warning(std::string_view cause) const {
  return fmt::format(
      "this is one of several tasks ({}), but {}, so it searches alone. If each task has work of "
      "its own, set AQS_MPI=0",
      evidence, cause);
}

Launch detect_launch() {
  if (const char* wanted = std::getenv("AQS_MPI"); wanted && std::string_view(wanted) == "0") {
    return {};
  }
  // Open MPI; MPICH, Intel MPI, Flux and srun --mpi=pmi2; MVAPICH.
  if (const auto size = first_set({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"})) {
    return size->value > 1 ? Launch{Launch::Kind::mpi, true, size->text} : Launch{};
  }
  // SLURM_NTASKS is not among these, as the one shell that runs a batch script has it too.
  const auto tasks = first_set({"SLURM_STEP_NUM_TASKS", "JSM_NAMESPACE_SIZE", "FLUX_JOB_SIZE"});
  // These give no size: PMIx, as under srun, prterun and jsrun; Hydra with a port; Cray's
  // launchers.
  const auto rank = first_set({"PMIX_RANK", "PMI_RANK", "PMI_ID", "PALS_RANKID", "ALPS_APP_PE"});
  if (rank && rank->value > 0) return {Launch::Kind::mpi, true, rank->text};
  if (!tasks) return rank ? Launch{Launch::Kind::mpi, false, rank->text} : Launch{};
  if (tasks->value <= 1) return {};
  return {rank ? Launch::Kind::mpi : Launch::Kind::tasks, true, tasks->text};
}

}  // namespace aqs::check
