#include "checker/frontends/jvm/java_code.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/machine/vm.hpp"
#include "models/views/jdk_view.hpp"
#include "reports/text/suggest.hpp"

namespace aqs::check {

std::span<const EmbeddedFile> stand_in_sources();

namespace jvm {

JavaCode::JavaCode(const std::vector<std::string>& inputs, const JavaOptions& options)
    : queue(options.queue),
      jdk(options.java_home),
      users(jdk, inputs, options.class_path),
      stand_ins(jdk, stand_in_sources()) {}

std::unique_ptr<Vm> JavaCode::make_vm() const {
  return std::make_unique<Vm>(jdk, stand_ins.classes(), users, queue);
}

std::string JavaCode::internal_name_of(const std::string& name) const {
  std::string internal = name;
  std::ranges::replace(internal, '.', '/');
  const bool is_well_formed =
      !internal.starts_with('/') && internal.find("//") == std::string::npos;
  for (std::size_t slash = 0; is_well_formed && slash != std::string::npos;) {
    if (users.find(internal) || jdk.classes().find(internal)) return internal;
    slash = internal.rfind('/');
    if (slash != std::string::npos) internal[slash] = '$';
  }
  std::vector<std::string> known;
  std::vector<std::string> matches;
  for (const std::string& candidate : users.input_names()) {
    known.push_back(java_name_of(candidate));
    std::string flat = "$" + candidate;
    std::ranges::replace(flat, '/', '$');
    if (flat.ends_with("$" + internal)) matches.push_back(candidate);
  }
  if (matches.size() == 1) return matches[0];
  if (matches.size() > 1) {
    throw std::runtime_error(fmt::format("'{}' may be {} or {}: give the whole name", name,
                                         java_name_of(matches[0]), java_name_of(matches[1])));
  }
  throw NoSuchClass(
      fmt::format("there is no Java class '{}'{}", name,
                  did_you_mean(name, std::vector<std::string_view>(known.begin(), known.end()))));
}

std::vector<std::string> JavaCode::assumptions_in(const Vm& vm) const {
  std::vector<std::string> all = {
      fmt::format("the classes of JDK {}{}", jdk.feature_version(),
                  queue == JavaQueue::core ? ", on the queue of aqs" : "")};
  if (vm.excuses_jdk && queue == JavaQueue::jdk && jdk.feature_version() >= kFirstJdkWithNewQueue)
    all.emplace_back(
        "the JDK's cleanQueue ends, though three waiters that give up can keep it going");
  all.insert(all.end(), vm.assumptions.begin(), vm.assumptions.end());
  return all;
}

}  // namespace jvm
}  // namespace aqs::check
