#pragma once

// What the operating system lets this process use.

#include <cstdint>
#include <filesystem>
#include <optional>

namespace aqs::check {

/// The tightest limits on the way from a process's cgroups to their roots, in either version.
struct CgroupLimits {
  std::optional<std::uint64_t> cores;  ///< The quota of processor time, rounded up.
  std::optional<std::uint64_t> bytes;
};

/// This process's, where `root` holds `proc` and the mounts that it names.
CgroupLimits read_cgroup_limits(const std::filesystem::path& root = "/");

/// The cores of the affinity mask, or fewer if a cgroup has a quota.
unsigned allowed_cores();
/// The machine's memory, or less if a cgroup has a limit.
std::uint64_t allowed_bytes();

}  // namespace aqs::check
