#pragma once

// The parameters that several commands share. Each writes to the values that it is given, which
// must outlive it.

#include <optional>
#include <string>
#include <vector>

#include "checker/cli/command_table.hpp"

namespace aqs::check {

using Parameters = std::vector<Parameter>;

Parameter flag_parameter(std::string name, std::string help, bool& target, bool value = true);
Parameter text_parameter(std::string name, std::string value, std::string help,
                         std::string& target);
Parameter list_parameter(std::string name, std::string value, std::string help,
                         std::vector<std::string>& target);
Parameter required(Parameter parameter);

Parameter shard_parameter(Shard& shard);
Parameter with_parameter(std::vector<std::string>& headers);
Parameters compiler_parameters(CompilerOptions& compiler);
Parameters client_parameters(ClientChoices& clients, unsigned& depth);
Parameters output_parameters(OutputOptions& output);
Parameters search_parameters(std::optional<Engine>& engine, SearchOptions& search);

/// Settles what the search parameters imply together: an option of the relacy engine selects it.
/// Throws UsageError if they contradict each other, and warns of one that has no effect.
void settle_search(std::optional<Engine>& engine, SearchOptions& search);

}  // namespace aqs::check
