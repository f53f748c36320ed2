#pragma once

#include <cstdint>

namespace aqs::check {

enum class ObjectType : std::uint8_t {
  lock,
  rwlock,
  semaphore,
  latch,
  barrier,
  condition,
  plain,
  atomic,
  custom,
};

struct MethodInfo;

}  // namespace aqs::check
