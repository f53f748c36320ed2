#pragma once

#include <cstdint>
#include <stdexcept>

#include "models/runtime/descriptors.hpp"

namespace aqs::check::jvm {

struct InitialObject;

/// What a local, a stack slot or a field holds. A long or a double has a second, empty slot.
struct Datum {
  enum class Tag : std::uint8_t {
    number,   ///< An integer, sign-extended; the bits of a float or a double; or null, as 0.
    initial,  ///< A reference to an InitialObject.
    object,   ///< A reference, as an index into ThreadState::objects.
    self,     ///< A reference to the running thread.
    // A thread's id, which may only be copied and compared.
    own_id,
    id_of_object,
    // A reading of a clock, or a deadline, as its distance from the thread's present.
    nanos,
    millis,
    unknown,  ///< A random number, or the result of arithmetic on the time of day.
  };

  Tag tag = Tag::number;
  std::int64_t bits = 0;

  static constexpr Datum of(std::int64_t number) { return {Tag::number, number}; }
  static Datum of(const InitialObject& object) {
    return {Tag::initial, reinterpret_cast<std::int64_t>(&object)};
  }

  [[nodiscard]] constexpr bool is_number() const { return tag == Tag::number; }
  [[nodiscard]] constexpr bool is_zero() const { return is_number() && bits == 0; }
  [[nodiscard]] constexpr bool is_reference() const {
    return tag >= Tag::initial && tag <= Tag::self;
  }
  [[nodiscard]] constexpr bool is_id() const {
    return tag == Tag::own_id || tag == Tag::id_of_object;
  }
  [[nodiscard]] constexpr bool is_instant() const {
    return tag == Tag::nanos || tag == Tag::millis;
  }
  [[nodiscard]] constexpr bool names_object() const {
    return tag == Tag::object || tag == Tag::id_of_object;
  }
  [[nodiscard]] InitialObject& initial() const { return *reinterpret_cast<InitialObject*>(bits); }

  bool operator==(const Datum&) const = default;
};

inline constexpr Datum kUnknown{Datum::Tag::unknown};

/// The distance of an instant that is past, whatever it is compared with.
inline constexpr std::int64_t kLongAgo = -(std::int64_t{1} << 61);

/// The interpreter cannot follow what the code does. It counts only if a real run gets there.
class Unfollowable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace aqs::check::jvm
