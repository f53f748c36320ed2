#include "checker/rc11/relation.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace aqs::check::rc11 {

Relation Relation::operator|(const Relation& other) const {
  Relation result(size_);
  std::ranges::transform(bits_, other.bits_, result.bits_.begin(), std::bit_or());
  return result;
}

Relation Relation::operator&(const Relation& other) const {
  Relation result(size_);
  std::ranges::transform(bits_, other.bits_, result.bits_.begin(), std::bit_and());
  return result;
}

Relation Relation::operator-(const Relation& other) const {
  Relation result(size_);
  std::ranges::transform(bits_, other.bits_, result.bits_.begin(),
                         [](std::uint64_t mine, std::uint64_t theirs) { return mine & ~theirs; });
  return result;
}

void Relation::add_row(std::size_t row, const Relation& other, std::size_t other_row) {
  for (std::size_t word = 0; word < width_; ++word) {
    bits_[row * width_ + word] |= other.bits_[other_row * width_ + word];
  }
}

Relation Relation::operator*(const Relation& other) const {
  Relation result(size_);
  for (std::size_t from = 0; from < size_; ++from) {
    for (std::size_t word = 0; word < width_; ++word) {
      for (std::uint64_t bits = bits_[from * width_ + word]; bits != 0; bits &= bits - 1) {
        result.add_row(from, other, 64 * word + std::countr_zero(bits));
      }
    }
  }
  return result;
}

Relation Relation::transitive() const {
  Relation result = *this;
  for (std::size_t via = 0; via < size_; ++via) {
    for (std::size_t from = 0; from < size_; ++from) {
      if (result.has(from, via)) result.add_row(from, result, via);
    }
  }
  return result;
}

Relation Relation::reflexive() const {
  Relation result = *this;
  for (std::size_t index = 0; index < size_; ++index) result.add(index, index);
  return result;
}

bool Relation::is_empty() const {
  return std::ranges::all_of(bits_, [](std::uint64_t word) { return word == 0; });
}

bool Relation::is_irreflexive() const {
  for (std::size_t index = 0; index < size_; ++index) {
    if (has(index, index)) return false;
  }
  return true;
}

}  // namespace aqs::check::rc11
