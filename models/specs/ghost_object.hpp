#pragma once

#include "models/runtime/op.hpp"
#include "models/specs/specification.hpp"

namespace aqs::check {

/// The sequential object of a Specification, kept beside a synchronizer whose own state cannot be
/// read as one. With no write to mark the moment at which a call takes effect, the caller supplies
/// the one that allows the most: a release at its start, and an acquisition at its end.
class GhostObject {
 public:
  struct Met {
    int state = 0;  ///< Before the call.
    Effect effect;

    [[nodiscard]] bool allowed() const { return effect.outcome == Effect::Outcome::completes; }
  };

  explicit GhostObject(int state = 0) : state_(state) {}

  /// Makes the call now. If it is not `allowed`, the object is of no further use.
  // NOLINTNEXTLINE(modernize-use-nodiscard): a release is always allowed.
  Met take(const Specification& call, const Request& request, Ghost ghost = Ghost::glued) const;
  /// What the call would do now.
  [[nodiscard]] Met preview(const Specification& call, const Request& request = {}) const;

 private:
  int state_;
};

}  // namespace aqs::check
