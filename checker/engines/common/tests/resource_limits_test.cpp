#include "checker/engines/common/resource_limits.hpp"

#include <gtest/gtest.h>
#include <sched.h>
#include <unistd.h>

#include <fstream>
#include <string>
#include <thread>

#include "checker/engines/common/budget.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

constexpr const char* kUnified = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n";

/// A made-up /proc and /sys.
class Cgroups : public testing::Test {
 protected:
  void TearDown() override { fs::remove_all(root_); }

  void write(const std::string& file, const std::string& text) const {
    fs::create_directories((root_ / file).parent_path());
    std::ofstream(root_ / file) << text;
  }
  void join(const std::string& groups, const std::string& mounts) const {
    write("proc/self/cgroup", groups);
    write("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  }
  void set(const std::string& file, const std::string& text) const {
    write("sys/fs/cgroup/" + file, text + '\n');
  }
  [[nodiscard]] CgroupLimits limits() const { return read_cgroup_limits(root_); }

 private:
  fs::path root_ = fs::temp_directory_path() / ("aqs-cgroups-" + std::to_string(getpid()));
};

TEST_F(Cgroups, NoFileOrNoQuotaIsNoLimit) {
  EXPECT_FALSE(limits().cores || limits().bytes);
  join("0::/\n", kUnified);
  set("cpu.max", "max 100000");
  set("memory.max", "max");
  EXPECT_FALSE(limits().cores || limits().bytes);
}

TEST_F(Cgroups, AQuotaIsRoundedUpToWholeCores) {
  join("0::/\n", kUnified);
  for (const auto& [quota, cores] : {std::pair{"10000 100000", 1},
                                     {"150000 100000", 2},
                                     {"200000 100000", 2},
                                     {"200000 50000", 4}}) {
    set("cpu.max", quota);
    EXPECT_EQ(limits().cores, cores) << quota;
  }
}

TEST_F(Cgroups, TheTightestAncestorDecides) {
  join("0::/pods/pod:1/job\n", kUnified);
  set("pods/cpu.max", "800000 100000");
  set("pods/pod:1/cpu.max", "300000 100000");
  set("pods/pod:1/job/cpu.max", "max 100000");
  set("pods/other/cpu.max", "100000 100000");
  set("pods/memory.max", "5000");
  set("pods/pod:1/job/memory.max", "9000");
  EXPECT_EQ(limits().cores, 3);
  EXPECT_EQ(limits().bytes, 5000);
  set("pods/pod:1/memory.high", "4000");
  EXPECT_EQ(limits().bytes, 4000);
}

TEST_F(Cgroups, VersionOneInAContainerThatSeesOnlyItsOwnGroup) {
  join("5:cpuset:/docker/c1\n4:cpu,cpuacct:/docker/c1/step\n3:memory:/docker/c1\n0::/\n",
       "31 30 0:27 /docker/c1 /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
       "32 30 0:28 /docker/c1 /sys/fs/cgroup/my\\040memory ro - cgroup cgroup rw,memory\n"
       "33 30 0:27 /docker/c2 /sys/fs/cgroup/other ro - cgroup cgroup rw,cpu,cpuacct\n");
  for (const auto& [group, quota] : {std::pair<std::string, std::string>{"cpu,cpuacct", "-1"},
                                     {"cpu,cpuacct/step", "250000"},
                                     {"other", "100000"}}) {
    set(group + "/cpu.cfs_quota_us", quota);
    set(group + "/cpu.cfs_period_us", "100000");
  }
  set("my memory/memory.limit_in_bytes", "7000");
  EXPECT_EQ(limits().cores, 3);
  EXPECT_EQ(limits().bytes, 7000);
  set("my memory/memory.stat", "cache 1\nhierarchical_memory_limit 6000\ntotal_cache 1");
  EXPECT_EQ(limits().bytes, 6000);
}

TEST(WorkerCount, FollowsTheAffinityMaskUnlessJobsAreGiven) {
  std::jthread([] {
    cpu_set_t one_core{};
    CPU_SET(sched_getcpu(), &one_core);
    ASSERT_EQ(sched_setaffinity(0, sizeof one_core, &one_core), 0);
    EXPECT_EQ(worker_count({}), 1);
    EXPECT_EQ(worker_count({.jobs = 5}), 5);
  }).join();
}

}  // namespace
}  // namespace aqs::check
