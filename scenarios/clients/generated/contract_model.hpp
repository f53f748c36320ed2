#pragma once

#include <memory>

#include "scenarios/clients/generated/repertoire.hpp"
#include "scenarios/clients/generated/serial_model.hpp"

namespace aqs::check {

/// Whether generated clients call the method under `contract`.
bool is_in_contract(const UserMethod& method, const ContractInfo& contract);
/// Throws std::invalid_argument if the contract cannot judge the call.
void require_known(const ContractInfo& contract, const Repertoire& repertoire, CallId call);

/// Replaces what was learnt of each call by what the contract says of it. A holder makes a further
/// acquisition only if `own_code` grants that when it is alone.
void impose_contract(const ContractInfo& contract, Repertoire& repertoire, SerialModel& own_code);

/// What the contract allows one call at a time. `supply` is a semaphore's permits or a latch's
/// count.
std::unique_ptr<SerialModel> contract_model(const ContractInfo& contract, bool fair,
                                            const Repertoire& repertoire, Value supply);

}  // namespace aqs::check
