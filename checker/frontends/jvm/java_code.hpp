#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checker/frontends/jvm/inputs/java_options.hpp"
#include "checker/frontends/jvm/inputs/own_java.hpp"

namespace aqs::check::jvm {

struct Vm;

class NoSuchClass : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The Java code that a command line names, and the JDK that it runs on.
struct JavaCode {
  /// Throws a std::runtime_error, cause first.
  JavaCode(const std::vector<std::string>& inputs, const JavaOptions& options);

  /// It must not outlive this.
  [[nodiscard]] std::unique_ptr<Vm> make_vm() const;
  /// The internal name of the class that a user calls `name`: its binary name, that with dots for
  /// dollars, or the end of either. Throws NoSuchClass.
  [[nodiscard]] std::string internal_name_of(const std::string& name) const;
  /// What holds of every check of this code.
  [[nodiscard]] std::vector<std::string> assumptions_in(const Vm& vm) const;

  JavaQueue queue;
  Jdk jdk;
  UserClassPath users;
  OwnJava stand_ins;
};

}  // namespace aqs::check::jvm
