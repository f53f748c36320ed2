#include "scenarios/syntax/orders.hpp"

#include <fmt/format.h>

#include <string>
#include <vector>

#include "reports/results/names.hpp"

namespace aqs::check {

std::memory_order read_order(Cursor& cursor, Scenario& scenario, Ordered use) {
  using enum std::memory_order;
  std::vector<std::memory_order> orders = {relaxed, acquire, release, acq_rel, seq_cst};
  if (use == Ordered::as_load) orders = {relaxed, acquire, seq_cst};
  if (use == Ordered::as_store) orders = {relaxed, release, seq_cst};

  std::string names;
  for (const std::memory_order order : orders) {
    if (cursor.accept(name_of(order))) {
      scenario.settings.memory_model = MemoryModel::rc11;
      return order;
    }
    names += fmt::format("{}'{}'",
                         names.empty()      ? ""
                         : order == seq_cst ? " or "
                                            : ", ",
                         name_of(order));
  }
  const std::string_view whose = use == Ordered::as_load    ? "a load's"
                                 : use == Ordered::as_store ? "a store's"
                                                            : "a memory";
  cursor.fail_expected(fmt::format("{} order ({})", whose, names));
}

}  // namespace aqs::check
