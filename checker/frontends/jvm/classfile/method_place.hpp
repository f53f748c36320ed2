#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "checker/frontends/jvm/classfile/class_file.hpp"
#include "checker/frontends/jvm/classfile/refusal.hpp"

namespace aqs::check::jvm {

/// The method that is being decoded.
struct MethodPlace {
  const ClassFile& file;
  const MethodInfo& method;

  [[nodiscard]] std::string text() const {
    return (file.origin.empty() ? file.name : file.origin) + ": method " + method.name +
           method.descriptor;
  }
  [[noreturn]] void refuse(std::string_view cause) const { refuse_class_file(text(), cause); }
  [[noreturn]] void refuse_at(std::size_t offset, std::string_view cause) const {
    refuse_class_file(text() + ", offset " + std::to_string(offset), cause);
  }
};

}  // namespace aqs::check::jvm
