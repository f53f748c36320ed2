#include "scenarios/syntax/scenario.hpp"

#include "checker/fuzz/readers.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check::fuzz {

bool scenario(std::string_view bytes) {
  try {
    std::size_t threads = 0;
    for (const ThreadGroup& group : parse_scenario(decode_text(bytes, "a.aqs"), "a.aqs").groups) {
      threads += group.count;
    }
    require(threads <= kMaxScenarioThreads, "the limit on threads holds");
    return true;
  } catch (const InputError& refusal) {
    require_safe_to_print(refusal.what());
    return false;
  }
}

}  // namespace aqs::check::fuzz
