#include <cstdlib>

#include "checker/states/mpi/ranks.hpp"

namespace aqs::check {

bool started_as_rank() {
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    const char* size = std::getenv(variable);
    if (size != nullptr && std::strtol(size, nullptr, 10) > 1) return true;
  }
  return false;
}

}  // namespace aqs::check
