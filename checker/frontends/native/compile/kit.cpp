#include "checker/frontends/native/compile/kit.hpp"

#include <filesystem>

namespace aqs::check {

std::string shown_path(std::string_view path) {
  const std::string here = std::filesystem::current_path().string() + '/';
  return std::string(path.substr(path.starts_with(here) ? here.size() : 0));
}

}  // namespace aqs::check
