#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace aqs::check::rc11 {

/// A binary relation on the numbers below a size.
class Relation {
 public:
  explicit Relation(std::size_t size)
      : size_(size), width_((size + 63) / 64), bits_(size * width_) {}

  /// The pairs of which `holds(from, to)` is true.
  template <class Predicate>
  static Relation of(std::size_t size, Predicate holds) {
    Relation relation(size);
    for (std::size_t from = 0; from < size; ++from) {
      for (std::size_t to = 0; to < size; ++to) {
        if (holds(from, to)) relation.add(from, to);
      }
    }
    return relation;
  }

  void add(std::size_t from, std::size_t to) { bits_[from * width_ + to / 64] |= 1ULL << to % 64; }
  [[nodiscard]] bool has(std::size_t from, std::size_t to) const {
    return (bits_[from * width_ + to / 64] >> to % 64 & 1U) != 0;
  }

  Relation operator|(const Relation& other) const;
  Relation operator&(const Relation& other) const;
  Relation operator-(const Relation& other) const;
  /// Composition: this, and then `other`.
  Relation operator*(const Relation& other) const;
  [[nodiscard]] Relation transitive() const;
  [[nodiscard]] Relation reflexive() const;

  [[nodiscard]] bool is_empty() const;
  [[nodiscard]] bool is_irreflexive() const;

 private:
  void add_row(std::size_t row, const Relation& other, std::size_t other_row);

  std::size_t size_;
  std::size_t width_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace aqs::check::rc11
