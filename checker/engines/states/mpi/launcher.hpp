#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace aqs::check {

/// How this process was started, as the variables of its launcher tell.
struct Launch {
  enum class Kind : std::uint8_t {
    alone,
    mpi,    ///< As a rank, which may have others to join.
    tasks,  ///< As one of several tasks, by a launcher that offers them no MPI.
  };

  Kind kind = Kind::alone;
  bool has_peers = false;  ///< Whether the variables prove that there are others.
  std::string evidence;    ///< Such as "PMI_SIZE=4".

  /// The warning for a process that has others beside it, and searches without them.
  [[nodiscard]] std::string warning(std::string_view cause) const;
};

/// With AQS_MPI=0, every process is alone.
Launch detect_launch();

}  // namespace aqs::check
