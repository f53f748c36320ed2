#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "checker/frontends/jvm/inputs/class_path.hpp"
#include "reports/text/embedded.hpp"

namespace aqs::check::jvm {

/// Java sources that are embedded in aqs-check, compiled by `jdk` unless the cache has them.
class OwnJava {
 public:
  OwnJava(const Jdk& jdk, std::span<const EmbeddedFile> sources);
  ~OwnJava();

  [[nodiscard]] const ClassSource& classes() const;
  /// A folder or jar from which a real JVM can load them, while this object lives.
  [[nodiscard]] std::filesystem::path entry() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace aqs::check::jvm
