#include <algorithm>
#include <stdexcept>

#include "checker/engines/states/mpi/ranks.hpp"

namespace aqs::check {

class Ranks::Session {};

Ranks::Ranks(const Launch& launch, std::span<const std::string> arguments) {
  if (!launch.has_peers) return;
  why_alone_ = "this build has no MPI";
  const auto is_shard = [](const std::string& word) { return word.starts_with("--shard"); };
  if (launch.kind == Launch::Kind::tasks || std::ranges::any_of(arguments, is_shard)) return;
  throw std::runtime_error("this is one of several ranks (" + launch.evidence +
                           "), but this build has no MPI: install libopenmpi-dev and build again, "
                           "or set AQS_MPI=0 to let each search alone");
}

Ranks::~Ranks() = default;

bool Ranks::serve() { return false; }

}  // namespace aqs::check
