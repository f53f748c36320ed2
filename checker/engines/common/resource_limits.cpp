#include "checker/engines/common/resource_limits.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace aqs::check {
namespace {

namespace fs = std::filesystem;
using Limit = std::optional<std::uint64_t>;

/// A mount of one hierarchy. Version 2 has one for all controllers, and names none.
struct Mount {
  std::string controllers;
  fs::path group;  ///< The one at the mount point. In a container, it need not be the root.
  fs::path point;
};

bool lists(const std::string& list, const std::string& item) {
  return (',' + list + ',').find(',' + item + ',') != std::string::npos;
}

/// mountinfo writes a space or a backslash as three octal digits.
std::string unescaped(std::string path) {
  for (std::size_t at = 0; (at = path.find('\\', at)) != std::string::npos; ++at) {
    path.replace(at, 4, 1, static_cast<char>(std::stoi(path.substr(at + 1, 3), nullptr, 8)));
  }
  return path;
}

std::vector<Mount> cgroup_mounts(const fs::path& root) {
  std::vector<Mount> mounts;
  std::ifstream table(root / "proc/self/mountinfo");
  for (std::string line; std::getline(table, line);) {
    std::istringstream fields(line);
    std::string skipped, group, point, type, options;
    fields >> skipped >> skipped >> skipped >> group >> point;
    while (fields >> skipped && skipped != "-") {
    }
    fields >> type >> skipped >> options;
    if (type != "cgroup" && type != "cgroup2") continue;
    mounts.push_back({type == "cgroup" ? options : "", unescaped(group),
                      root / fs::path(unescaped(point)).relative_path()});
  }
  return mounts;
}

/// The folders of this process's groups under `controller`, and of their visible ancestors.
std::vector<fs::path> group_folders(const fs::path& root, const std::string& controller) {
  const std::vector<Mount> mounts = cgroup_mounts(root);
  std::vector<fs::path> folders;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(memberships, id, ':') &&
                                           std::getline(memberships, controllers, ':') &&
                                           std::getline(memberships, group);) {
    const std::string wanted = controllers.empty() ? "" : controller;
    if (!lists(controllers, wanted)) continue;
    for (const Mount& mount : mounts) {
      const fs::path below = fs::path(group).lexically_relative(mount.group);
      if (!lists(mount.controllers, wanted) || below.empty() || *below.begin() == "..") continue;
      folders.push_back(mount.point);
      for (const fs::path& name : below) folders.push_back(folders.back() / name);
    }
  }
  return folders;
}

/// Absent for "max" and -1, which mean no limit, and for a file that is not there.
Limit next_number(std::istream& text) {
  std::int64_t number = 0;
  return text >> number && number > 0 ? Limit(number) : std::nullopt;
}

Limit number_in(const fs::path& file) {
  std::ifstream text(file);
  return next_number(text);
}

Limit cores_for(Limit quota, Limit period) {
  return quota && period ? Limit((*quota + *period - 1) / *period) : std::nullopt;
}

void tighten(Limit& limit, Limit other) {
  if (other) limit = std::min(limit.value_or(*other), *other);
}

const CgroupLimits& own_limits() {
  static const CgroupLimits limits = read_cgroup_limits();
  return limits;
}

}  // namespace

CgroupLimits read_cgroup_limits(const fs::path& root) {
  CgroupLimits limits;
  for (const fs::path& folder : group_folders(root, "cpu")) {
    std::ifstream quota_and_period(folder / "cpu.max");
    const Limit quota = next_number(quota_and_period);
    tighten(limits.cores, cores_for(quota, next_number(quota_and_period)));
    tighten(limits.cores, cores_for(number_in(folder / "cpu.cfs_quota_us"),
                                    number_in(folder / "cpu.cfs_period_us")));
  }
  for (const fs::path& folder : group_folders(root, "memory")) {
    // Above memory.high a process is not killed, but all but stopped.
    for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      tighten(limits.bytes, number_in(folder / file));
    }
    // Version 1 tells here of the ancestors that a container cannot see.
    std::ifstream statistics(folder / "memory.stat");
    for (std::string word; statistics >> word;) {
      if (word == "hierarchical_memory_limit") tighten(limits.bytes, next_number(statistics));
    }
  }
  return limits;
}

unsigned allowed_cores() {
  // The kernel refuses a mask that is smaller than its own, and one set holds only 1,024 cores.
  std::array<cpu_set_t, 16> mask{};
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return 1;
  Limit cores = CPU_COUNT_S(sizeof mask, mask.data());
  tighten(cores, own_limits().cores);
  return static_cast<unsigned>(*cores);
}

std::uint64_t allowed_bytes() {
  Limit bytes = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  tighten(bytes, own_limits().bytes);
  return *bytes;
}

}  // namespace aqs::check
