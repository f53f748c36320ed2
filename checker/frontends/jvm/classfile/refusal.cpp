#include "checker/frontends/jvm/classfile/refusal.hpp"

#include <fmt/format.h>

#include "checker/frontends/jvm/classfile/class_file.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check::jvm {

void refuse_class_file(std::string_view place, std::string_view cause) {
  throw BadClassFile(
      fmt::format("{:.1000}: {:.1000}", printable_line(place), printable_line(cause)));
}

}  // namespace aqs::check::jvm
