#include "checker/frontends/jvm/machine/heap.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace aqs::check::jvm {
namespace {

constexpr Word kNanosWord = kUnknownWord + (Word{1} << 32U);
constexpr Word kMillisWord = kUnknownWord + (Word{2} << 32U);
constexpr std::size_t kLongestQuote = 24;

}  // namespace

/// It must not depend on the order in which a search comes to initialise classes.
std::int32_t Heap::next_hash(Class& type) {
  std::uint32_t hash = 0;
  for (const char letter : type.name) hash = hash * 31 + static_cast<unsigned char>(letter);
  return static_cast<std::int32_t>((hash + ++type.instances * 0x9E37'79B9U) >> 1U);
}

void Heap::name_by_value(InitialObject& object) {
  Class& type = *object.type;
  if (type.name == kStringClass) {
    const Field* coder = type.find_field("coder");
    const auto* array =
        reinterpret_cast<const InitialObject*>(object.cells[type.find_field("value")->slot]);
    if (array == nullptr) return;
    const std::u16string text =
        text_in(*array->type, array->cells, coder != nullptr && object.cells[coder->slot] != 0);
    object.name = fmt::format("\"{}\"", utf8_of(text.substr(0, kLongestQuote)));
  } else if (type.name == "java/lang/Integer" || type.name == "java/lang/Long") {
    const Word value = object.cells[type.find_field("value")->slot];
    object.name = std::to_string(type.name.ends_with("Long") ? static_cast<std::int64_t>(value)
                                                             : static_cast<std::int32_t>(value));
  }
}

InitialObject& Heap::make(Class& type, std::size_t slots) {
  if (slots == 0) slots = type.slots.size();
  return objects_.emplace_back(InitialObject{.type = &type,
                                             .cells = std::vector<Word>(slots),
                                             .is_exposed = std::vector<bool>(slots),
                                             .name = type.simple_name,
                                             .hash = next_hash(type)});
}

InitialObject& Heap::statics_of(Class& type) {
  if (type.statics == nullptr) {
    type.statics = &make(classes_.load(kObjectClass), type.static_slots);
    type.statics->name = type.simple_name;
    type.statics->maker = &type;
    type.statics->is_sealed = false;
  }
  return *type.statics;
}

InitialObject& Heap::mirror_of(Class& type) {
  if (type.mirror == nullptr) {
    type.mirror = &make(classes_.load("java/lang/Class"));
    type.mirror->name = type.simple_name + ".class";
    type.mirror->mirrored = &type;
  }
  return *type.mirror;
}

InitialObject& Heap::intern(const std::u16string& text) {
  InitialObject*& known = strings_[text];
  if (known != nullptr) return *known;
  Class& type = classes_.load(kStringClass);
  const Field& value = *type.find_field("value");
  const bool is_wide = value.descriptor == "[B" &&
                       std::ranges::any_of(text, [](char16_t unit) { return unit > 0xFF; });
  std::vector<Word> cells(kFirstSlot);
  for (const char16_t unit : text) {
    cells.push_back(is_wide ? unit & 0xFFU : unit);
    if (is_wide) cells.push_back(unit >> 8U);
  }
  const Word array = Datum::of(intern(classes_.load(value.descriptor), cells)).bits;
  known = &make(type);
  known->cells[value.slot] = array;
  if (is_wide) known->cells[type.find_field("coder")->slot] = 1;
  name_by_value(*known);
  return *known;
}

InitialObject& Heap::intern(Class& array, const std::vector<Word>& cells) {
  InitialObject*& known = arrays_[{&array, cells}];
  if (known == nullptr) {
    known = &make(array, cells.size());
    known->cells = cells;
    known->is_frozen = true;
  }
  return *known;
}

InitialObject& Heap::inert(const std::string& name) {
  InitialObject*& known = inert_[name];
  if (known == nullptr) {
    known = &make(classes_.load(kObjectClass));
    known->name = name;
    known->is_inert = true;
  }
  return *known;
}

InitialObject& Heap::anonymous_thread() {
  if (anonymous_thread_ == nullptr) {
    Class& type = classes_.load(kThreadClass);
    anonymous_thread_ = &make(type);
    anonymous_thread_->cells[type.find_field("name")->slot] = Datum::of(intern(u"thread")).bits;
  }
  return *anonymous_thread_;
}

std::u16string text_in(const Class& array, std::span<const Word> cells, bool is_utf16) {
  std::u16string text;
  const Word mask = array.name == "[B" ? 0xFF : 0xFFFF;
  for (std::size_t at = kFirstSlot; at + (is_utf16 ? 1 : 0) < cells.size();
       at += is_utf16 ? 2 : 1) {
    text += static_cast<char16_t>((cells[at] & mask) | (is_utf16 ? cells[at + 1] << 8U : 0));
  }
  return text;
}

Word word_of_instant(Datum instant) {
  return (instant.tag == Datum::Tag::nanos ? kNanosWord : kMillisWord) +
         std::bit_cast<std::uint32_t>(
             static_cast<float>(std::clamp(instant.bits, kLongAgo, -kLongAgo)));
}

std::optional<Datum> instant_in(Word word) {
  const auto distance = static_cast<std::uint32_t>(word);
  const Word clock = word - distance;
  if (clock != kNanosWord && clock != kMillisWord) return std::nullopt;
  return Datum{clock == kNanosWord ? Datum::Tag::nanos : Datum::Tag::millis,
               static_cast<std::int64_t>(std::bit_cast<float>(distance))};
}

bool is_reserved(Word word) {
  return word == kUnknownWord || instant_in(word) || may_stand_for_thread(word);
}

std::string_view name_of_number(Word word) {
  if (word == kUnknownWord) return "some number";
  return instant_in(word) ? "some time" : "";
}

std::string_view name_of_reference(Word word) {
  if (word == 0 || is_node_address(word)) return "";
  return reinterpret_cast<const InitialObject*>(word)->name;
}

}  // namespace aqs::check::jvm
