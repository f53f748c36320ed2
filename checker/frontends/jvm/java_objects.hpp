#pragma once

#include <map>
#include <string>
#include <vector>

#include "checker/frontends/jvm/adapters.hpp"
#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {

/// What a call on a scenario's object goes to.
enum class Part : std::uint8_t { whole, exclusive, shared };

/// An object of a scenario, and the initial objects that were made with it.
struct JavaObject {
  /// By Part: the object; its synchronizer, or its write lock; and that again, or its read lock.
  std::array<Datum, 3> parts{};
  std::vector<std::pair<InitialObject*, std::string>> members;  ///< With their names after its own.
};

/// Runs constructors outside the search, and calls inside it.
class JavaObjects {
 public:
  explicit JavaObjects(Interpreter& machine) : machine_(machine) {}

  /// Leaves at `place` the object that `make` gives. No search changes an initial object, so one
  /// that was made there from the same `key` will do again.
  template <class Make>
  void construct(std::byte* place, std::vector<Value> key, Make make) const {
    key.push_back(reinterpret_cast<Value>(place));
    auto known = objects_.find(key);
    if (known == objects_.end()) {
      const std::size_t first = machine_.vm.heap.size();
      known = objects_.emplace(std::move(key), JavaObject{make()}).first;
      find_members(known->second, first);
    }
    at(place) = &known->second;
  }
  static const JavaObject*& at(std::byte* place) {
    return *reinterpret_cast<const JavaObject**>(place);
  }

  /// Runs an adapter that returns an object. Throws ConstructorThrew, or Refused.
  [[nodiscard]] Datum run_alone(Method& adapter, Datum object, std::span<const Value> arguments,
                                const std::string& member) const;
  /// As CustomClass::call.
  Value call(std::byte* place, Part part, Method& adapter, std::span<const Value> arguments) const;

 private:
  void find_members(JavaObject& object, std::size_t first) const;

  Interpreter& machine_;
  mutable std::map<std::vector<Value>, JavaObject> objects_;
};

}  // namespace aqs::check::jvm
