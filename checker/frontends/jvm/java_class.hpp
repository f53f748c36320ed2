#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "checker/frontends/jvm/java_code.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check::jvm {

class Observer;

/// The classes of some Java code, for scenarios and audits. Their objects share one JVM.
class JavaClasses {
 public:
  /// Throws a std::runtime_error, cause first.
  JavaClasses(const std::vector<std::string>& inputs, const JavaOptions& options);
  ~JavaClasses();

  /// It must not outlive this. Throws a std::runtime_error, cause first.
  std::unique_ptr<AuditedClass> load(const std::string& name, const WantedMethods& wanted);

  [[nodiscard]] const JavaCode& code() const { return code_; }
  [[nodiscard]] const Vm& vm() const { return *vm_; }
  /// It sees what the threads of a replay do.
  void observe(Observer* observer);

 private:
  JavaCode code_;
  std::unique_ptr<Vm> vm_;
  std::unique_ptr<class Interpreter> machine_;
};

}  // namespace aqs::check::jvm
