#pragma once

#include "scenarios/syntax/cursor.hpp"
#include "scenarios/syntax/expressions.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {

/// Compiles the block at `cursor`. Every object and thread of `scenario` is declared by then.
Code compile_body(Cursor& cursor, Scenario& scenario, BodyKind body);

}  // namespace aqs::check
