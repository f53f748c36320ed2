#pragma once

#include "scenarios/language/cursor.hpp"
#include "scenarios/language/expressions.hpp"
#include "scenarios/language/scenario.hpp"

namespace aqs::check {

/// Compiles the block at `cursor`. Every object and thread of `scenario` is declared by then.
Code compile_body(Cursor& cursor, Scenario& scenario, BodyKind body);

}  // namespace aqs::check
