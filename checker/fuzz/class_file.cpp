#include "checker/frontends/jvm/classfile/code.hpp"
#include "checker/fuzz/readers.hpp"

namespace aqs::check::fuzz {
namespace {

void require_within_bounds(const jvm::Code& code) {
  const std::size_t count = code.instructions.size();
  require(code.live.size() == count * code.max_locals, "liveness is known everywhere");
  for (const jvm::Instruction& next : code.instructions)
    require(next.target < count, "a jump has a target");
  for (const auto& cases : code.switches) {
    for (const auto& [key, target] : cases) require(target < count, "a case has a target");
  }
  for (const jvm::Code::Handler& handler : code.handlers) {
    require(handler.start < handler.end && handler.end <= count && handler.target < count,
            "a handler is within the code");
  }
}

}  // namespace

bool class_file(std::string_view bytes) {
  try {
    const jvm::ClassFile file = jvm::parse_class_file(bytes, "class");
    for (const jvm::MethodInfo& method : file.methods) {
      if (method.code) require_within_bounds(jvm::decode(file, method));
    }
  } catch (const jvm::BadClassFile& refusal) {
    require_safe_to_print(refusal.what());
    return false;
  }
  return true;
}

}  // namespace aqs::check::fuzz
