#pragma once

#include <set>
#include <vector>

#include "checker/frontends/jvm/machine/class_loader.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check::jvm {

/// The user's code behind an audited class: its methods, and those of its superclasses and of the
/// classes nested in them. From now on the interpreter notes which of its blocks run.
struct MeasuredCode {
  MeasuredCode(ClassLoader& classes, Class& audited);

  std::vector<CodeBlock> blocks;
  std::set<Value> constants;

 private:
  void measure(Method& method);
};

}  // namespace aqs::check::jvm
