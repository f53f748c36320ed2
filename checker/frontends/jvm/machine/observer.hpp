#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "checker/frontends/jvm/machine/datum.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check::jvm {

struct Frame;
struct Method;

/// Is shown what Java's threads do in a replay, and before it.
class Observer {
 public:
  /// One of a scenario's, through an adapter.
  struct Call {
    const Method* adapter = nullptr;
    Datum object;
    std::vector<std::int64_t> arguments;
  };

  /// Once for each instruction, however many requests it makes.
  virtual void executes(ThreadIndex thread, std::span<const Frame> stack) = 0;
  virtual void requests(ThreadIndex thread, std::span<const Frame> stack, const Op& op) = 0;
  /// An initial object, outside the threads.
  virtual void made(const Call& call, Datum result) = 0;
  virtual void begins(ThreadIndex thread, const Call& call) = 0;
  /// Such as "returns 1".
  virtual void ends(ThreadIndex thread, const std::string& outcome) = 0;

 protected:
  ~Observer() = default;
};

}  // namespace aqs::check::jvm
