#include "checker/frontends/jvm/inputs/jar.hpp"

#include "checker/fuzz/readers.hpp"

namespace aqs::check::fuzz {

bool jar(std::string_view bytes) {
  try {
    const jvm::Jar archive(bytes, "jar", /*feature_version=*/17);
    for (const std::string& name : archive.names()) {
      require(archive.find(name).has_value(), "a class that is listed is found");
    }
  } catch (const jvm::BadClassFile& refusal) {
    require_safe_to_print(refusal.what());
    return false;
  }
  return true;
}

}  // namespace aqs::check::fuzz
