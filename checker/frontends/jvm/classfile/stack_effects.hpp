#pragma once

#include <cstddef>

#include "checker/frontends/jvm/classfile/code.hpp"

namespace aqs::check::jvm {

/// In slots.
struct StackEffect {
  std::size_t pops = 0;
  std::size_t pushes = 0;
};

StackEffect stack_effect(const ClassFile& file, const Instruction& instruction);

}  // namespace aqs::check::jvm
