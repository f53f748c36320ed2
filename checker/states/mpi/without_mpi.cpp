#include <stdexcept>

#include "checker/states/mpi/ranks.hpp"

namespace aqs::check {

class Ranks::Session {};

Ranks::Ranks() {
  if (started_as_rank()) {
    throw std::runtime_error("this build has no MPI: install libopenmpi-dev and build again");
  }
}

Ranks::~Ranks() = default;

bool Ranks::serve() { return false; }

}  // namespace aqs::check
