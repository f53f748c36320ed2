#include "checker/cli/trace_names.hpp"

#include <fmt/format.h>

#include <cctype>

#include "reports/text/printable.hpp"
#include "reports/text/unicode.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMostCharacters = 100;
/// File systems allow 255, and a number and the extension come after.
constexpr std::size_t kMostBytes = 220;

/// ASCII punctuation goes, since shells and artifact stores give it meanings.
std::string stem_of(const std::string& scenario) {
  std::string stem;
  std::size_t characters = 0;
  for (const char byte : printable_line(scenario)) {
    const auto code = static_cast<unsigned char>(byte);
    if (starts_character(byte) && (++characters > kMostCharacters || stem.size() >= kMostBytes)) {
      break;
    }
    stem += code >= 0x80 || std::isalnum(code) != 0 || byte == '_' ? byte : '-';
  }
  return stem;
}

}  // namespace

void TraceNames::reserve(std::span<const std::string> scenarios) {
  // "a-b" has a better claim to its own name than "a b" has.
  for (const bool unchanged : {true, false}) {
    for (const std::string& scenario : scenarios) {
      if ((stem_of(scenario) == scenario) == unchanged) reserved_[scenario] = unused_for(scenario);
    }
  }
}

std::string TraceNames::take(const std::string& scenario) {
  const auto reserved = reserved_.extract(scenario);
  return (reserved ? reserved.mapped() : unused_for(scenario)) + ".trace";
}

std::string TraceNames::unused_for(const std::string& scenario) {
  const std::string stem = stem_of(scenario);
  std::string name = stem;
  for (int copy = 2; !used_.insert(name).second; ++copy) name = fmt::format("{}-{}", stem, copy);
  return name;
}

}  // namespace aqs::check
