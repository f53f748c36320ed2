#include "checker/driver/saved_trace.hpp"
#include "checker/fuzz/readers.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check::fuzz {

bool trace(std::string_view bytes) {
  SavedTrace saved;
  try {
    saved = parse_saved_trace(decode_text(bytes, "trace"), "trace");
  } catch (const InputError&) {
    return false;
  } catch (const BadTraceFile&) {
    return false;
  }
  require(parse_saved_trace(format_saved_trace(saved), "again") == saved,
          "a trace survives saving");
  return true;
}

}  // namespace aqs::check::fuzz
