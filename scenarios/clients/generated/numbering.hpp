#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <span>
#include <string_view>
#include <type_traits>
#include <unordered_map>

namespace aqs::check {

template <class T>
  requires std::has_unique_object_representations_v<T>
std::size_t hash_of_bytes(std::span<const T> values) {
  return std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(values.data()), values.size_bytes()});
}

/// Gives each distinct `T` a `Number`, from 0. A `T` has a `hash()`.
template <class T, class Number>
class Numbering {
 public:
  Number operator()(T value) {
    if (const auto known = numbers_.find(&value); known != numbers_.end()) return known->second;
    const auto number = static_cast<Number>(values_.size());
    return numbers_.emplace(&values_.emplace_back(std::move(value)), number).first->second;
  }
  /// It stays where it is.
  const T& operator[](Number number) const { return values_[static_cast<std::size_t>(number)]; }

 private:
  struct ByValue {
    std::size_t operator()(const T* value) const { return value->hash(); }
    bool operator()(const T* first, const T* second) const { return *first == *second; }
  };

  std::deque<T> values_;
  std::unordered_map<const T*, Number, ByValue, ByValue> numbers_;
};

}  // namespace aqs::check
