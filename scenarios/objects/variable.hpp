#pragma once

// What `int` and `atomic` have in common. Their ops carry the place in the scenario file.

#include <array>

#include "models/layer/values.hpp"
#include "scenarios/objects/kind.hpp"

namespace aqs::check::kinds {

inline constexpr std::array kInitialValue = {
    ObjectParameter{ObjectParameter::Type::value, "the initial value"}};
inline constexpr const CellType& kInt = kCellTypeOf<int, "">;

class Variable final : public Object {
 public:
  Variable(const ObjectSetup& setup, OpKind read)
      : Object(sizeof(int), alignof(int)), initial_(setup.arguments[0]), read_(read) {}

  void destroy() override { perform({.kind = OpKind::destruct, .cell = address(), .type = &kInt}); }

  [[nodiscard]] std::optional<int> final_value() const override {
    return from_word<int>(
        perform({.kind = read_, .ghost = Ghost::glued, .cell = address(), .type = &kInt}));
  }

 private:
  void construct() override { as<int>() = initial_; }

  int initial_;
  OpKind read_;
};

template <OpKind kKind>
int access(const Invocation& call) {
  constexpr bool kCompares = kKind == OpKind::compare_exchange;
  const int found = from_word<int>(
      perform({.kind = kKind,
               .order = call.order,
               .failure_order = kCompares ? failure_order_of(call.order) : call.order,
               .cell = call.object.address(),
               .type = &kInt,
               .operand = to_word(kCompares ? call.second : call.first),
               .expected = kCompares ? to_word(call.first) : 0,
               .site = call.call.site}));
  return kCompares ? static_cast<int>(found == call.first) : found;
}

template <OpKind kKind>
constexpr MethodInfo access_method(std::string_view name, Takes takes, Returns returns) {
  return {.name = name,
          .returns = returns,
          .invoke = access<kKind>,
          .takes = takes,
          .ordered = is_plain(kKind)          ? Ordered::no
                     : kKind == OpKind::load  ? Ordered::as_load
                     : kKind == OpKind::store ? Ordered::as_store
                                              : Ordered::as_update};
}

}  // namespace aqs::check::kinds
