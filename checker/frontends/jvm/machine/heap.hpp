#pragma once

// The objects that exist before the threads do, and what never changes in those that they make.

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "checker/frontends/jvm/machine/class_loader.hpp"

namespace aqs::check::jvm {

/// Its address is the word that refers to it, and its cells hold their initial values.
struct InitialObject {
  Class* type = nullptr;
  std::vector<Word> cells;
  std::vector<bool> is_exposed;  ///< By slot: whether an engine may have read the initial value.
  std::string name;
  const Class* maker = nullptr;  ///< The class whose initialiser made it, if one did.
  std::int32_t hash = 0;
  bool is_sealed = true;   ///< Whether its final fields have their last values.
  bool is_frozen = false;  ///< An array whose elements are taken to be constants.
  bool is_inert = false;
  Class* mirrored = nullptr;
  /// Of a Thread that runs from the start. Cells then refer to it by that thread's word.
  std::optional<ThreadIndex> thread;

  [[nodiscard]] bool has_been_exposed() const { return std::ranges::count(is_exposed, true) != 0; }
  [[nodiscard]] Address address_of(Slot slot) const {
    return reinterpret_cast<Address>(&cells[slot]);
  }
};

inline bool is_inert(Datum datum) {
  return datum.tag == Datum::Tag::initial && datum.initial().is_inert;
}

/// A node's first cell points to one of these, so that one load gives all of it.
struct Shape {
  Class* type = nullptr;
  std::size_t length = 0;
  std::int32_t hash = 0;
  bool is_sealed = true;
  std::map<Slot, Word> constants;  ///< Its final fields, but for those that hold nodes or threads.

  auto operator<=>(const Shape&) const = default;
};

class Heap {
 public:
  explicit Heap(ClassLoader& classes) : classes_(classes) {}

  /// `slots` is 0 for those of an instance.
  InitialObject& make(Class& type, std::size_t slots = 0);
  static std::int32_t next_hash(Class& type);
  /// Renames a String or a boxed number after what it holds.
  static void name_by_value(InitialObject& object);
  [[nodiscard]] std::size_t size() const { return objects_.size(); }
  [[nodiscard]] InitialObject& operator[](std::size_t birth) { return objects_[birth]; }

  InitialObject& statics_of(Class& type);
  InitialObject& mirror_of(Class& type);
  InitialObject& intern(const std::u16string& text);
  /// The one frozen array of these cells.
  InitialObject& intern(Class& array, const std::vector<Word>& cells);
  const Shape& intern(Shape shape) { return *shapes_.insert(std::move(shape)).first; }
  /// What logging frameworks and `System.out` are. Its methods do nothing.
  InitialObject& inert(const std::string& name = "logger");
  /// Stands for a thread that has no object of its own.
  InitialObject& anonymous_thread();

 private:
  ClassLoader& classes_;
  std::deque<InitialObject> objects_;
  std::map<std::u16string, InitialObject*> strings_;
  std::map<std::pair<Class*, std::vector<Word>>, InitialObject*> arrays_;
  std::set<Shape> shapes_;
  std::map<std::string, InitialObject*> inert_;
  InitialObject* anonymous_thread_ = nullptr;
};

/// The text of a String, given the cells of its array, and its coder if it has one.
std::u16string text_in(const Class& array, std::span<const Word> cells, bool is_utf16);

// What is no plain number has a word that no plausible number has.
inline constexpr Word kUnknownWord = 0x4A56'4D00'0000'0000;
bool is_reserved(Word word);
/// An instant's distance is rounded to a float.
Word word_of_instant(Datum instant);
std::optional<Datum> instant_in(Word word);

/// For CellType::value_name.
std::string_view name_of_number(Word word);
std::string_view name_of_reference(Word word);

}  // namespace aqs::check::jvm
