#include "checker/relacy/relacy_engine.hpp"

namespace aqs::check {

Findings search_relacy(Program& /*program*/, const SearchOptions& /*options*/) {
  return {.stop_reason = "this build has no relacy search"};
}

}  // namespace aqs::check
