#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "scenarios/clients/generated/study.hpp"

namespace aqs::check {

/// One shape of client, which an audit explores at the greatest breadth that it can afford.
struct Level {
  std::string_view name;
  Shape shape;
  std::optional<Breadth> required;  ///< The breadth that is explored whatever it takes.
  Breadth widest = Breadth::distinct;
  unsigned share = 1;        ///< Of the audit's budget.
  unsigned depth = 1;        ///< The least at which it is tried.
  bool has_queries = false;  ///< Whether they race too. Elsewhere they come only after the race.
};

/// From small to large.
std::span<const Level> levels();
/// That of the clients that race from the end of a script.
const Level& scripted_level();

/// The calls of that breadth, with those that they make a thread owe.
CallSet calls_of(const Repertoire& repertoire, Breadth breadth);
CallSet queries_of(const Repertoire& repertoire);
/// How many of the study's setups go with it.
std::size_t setups_of(const Study& study, Breadth breadth);
ClientBounds bounds_of(const Repertoire& repertoire, const Setup& setup, Shape shape,
                       CallSet calls);

/// Such as "Up to 3 threads make 1 call in turn, 3 that race, and 1 more in turn".
std::string text_of(const Shape& shape);
/// Such as "acquire(1|2), try_acquire(1)".
std::string text_of(const Repertoire& repertoire, CallSet calls);

}  // namespace aqs::check
