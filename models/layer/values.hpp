#pragma once

// The values that checked cells hold. Code can copy nodes and threads and test them for equality,
// and nothing else. That is what lets an engine rename them.

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstring>
#include <functional>
#include <source_location>
#include <string_view>
#include <type_traits>

#include "aqs/name.hpp"
#include "models/runtime/runtime.hpp"
#include "models/views/core_view.hpp"

namespace aqs::detail {
/// Argument-dependent lookup finds this for the core's own types, and for no others.
void belongs_to_core(const auto*);
}  // namespace aqs::detail

namespace aqs::check {

/// As a defaulted last parameter, `Site site = {}` is the caller's line.
class Site {
 public:
  Site(std::source_location location = std::source_location::current()) : location_(location) {}

  [[nodiscard]] CodeSite code() const {
    return {location_.file_name(), location_.function_name(), location_.line(), location_.column()};
  }

 private:
  std::source_location location_;
};

/// Refuses to let code go by the number behind a thread's id, which differs from run to run.
/// `use` is "hashes" or "orders".
[[noreturn]] void refuse_thread_number(const char* use);

/// A thread; `{}` is nobody.
class ThreadRef {
 public:
  constexpr ThreadRef() = default;
  constexpr explicit ThreadRef(Word word) : word_(word) {}

  [[nodiscard]] Word word() const { return word_; }
  explicit operator bool() const { return word_ != 0; }
  friend bool operator==(ThreadRef left, ThreadRef right) {
    return same_referent(left.word_, right.word_);
  }
  friend std::strong_ordering operator<=>(ThreadRef left, ThreadRef right) {
    if (left == right) return std::strong_ordering::equal;
    if (left && right) refuse_thread_number("orders");
    return left ? std::strong_ordering::greater : std::strong_ordering::less;
  }

 private:
  Word word_ = 0;
};

/// A pointer to a node. The address may be a token with no memory behind it, so every member of
/// `T` is a cell.
template <class T>
class NodePtr {
 public:
  constexpr NodePtr() = default;
  constexpr NodePtr(std::nullptr_t) {}
  constexpr explicit NodePtr(Word word) : word_(word) {}

  [[nodiscard]] Word word() const { return word_; }
  explicit operator bool() const { return word_ != 0; }
  T* operator->() const {
    if (word_ == 0) fail(Failure::memory, "follows a null node pointer");
    return reinterpret_cast<T*>(word_);
  }
  T& operator*() const { return *operator->(); }
  friend bool operator==(NodePtr left, NodePtr right) {
    return same_referent(left.word_, right.word_);
  }

 private:
  Word word_ = 0;
};

template <class T>
// NOLINTNEXTLINE(bugprone-sizeof-expression): a cell may hold a pointer.
inline constexpr std::size_t kBytesOf = sizeof(T);

template <class T>
concept CellValue = std::is_trivially_copyable_v<T> && kBytesOf<T> <= sizeof(Word);

template <CellValue T>
Word to_word(T value) {
  Word word = 0;
  std::memcpy(&word, static_cast<const void*>(&value), kBytesOf<T>);
  return word;
}

template <CellValue T>
T from_word(Word word) {
  T value{};
  std::memcpy(static_cast<void*>(&value), &word, kBytesOf<T>);
  return value;
}

template <class T>
inline constexpr CellType::Shape kShapeOf =
    std::is_same_v<T, ThreadRef> ? CellType::Shape::thread
    : std::is_same_v<T, bool>    ? CellType::Shape::boolean
    : std::is_signed_v<T>        ? CellType::Shape::signed_integer
                                 : CellType::Shape::unsigned_integer;
template <class T>
inline constexpr CellType::Shape kShapeOf<NodePtr<T>> = CellType::Shape::node;

/// An enum is shown by the `name_of` function beside it, if it has one.
template <class T>
constexpr auto value_namer() -> std::string_view (*)(Word) {
  if constexpr (std::is_enum_v<T> && requires(T value) { name_of(value); }) {
    return [](Word word) -> std::string_view { return name_of(from_word<T>(word)); };
  }
  return nullptr;
}

template <class T>
inline constexpr bool kIsOpaque = std::is_same_v<T, ThreadRef>;
template <class T>
inline constexpr bool kIsOpaque<NodePtr<T>> = requires(const T* node) { belongs_to_core(node); };

template <Name kName>
consteval Field field_of() {
  if constexpr (kName.is_part) return core_field(kName.text.data());
  return {};
}

template <class T, Name kName>
inline constexpr CellType kCellTypeOf{kName.text.data(), kShapeOf<T>,  kBytesOf<T>,
                                      value_namer<T>(),  kIsOpaque<T>, field_of<kName>()};

/// "Node" for `Stack<Layer>::Node<int>`, cut from the compiler's name for this function.
template <class T>
consteval std::string_view unqualified_name() {
  std::string_view name = __PRETTY_FUNCTION__;
  name.remove_prefix(name.find("T = ") + 4);
  name = name.substr(0, std::min(name.find(';'), name.size() - 1));
  for (int depth = 0; depth > 0 || name.ends_with('>'); name.remove_suffix(1)) {
    depth += name.back() == '>' ? 1 : name.back() == '<' ? -1 : 0;
  }
  return name.substr(name.find_last_of(':') + 1);
}

template <class T>
inline constexpr ObjectType kObjectTypeOf{unqualified_name<T>(), sizeof(T)};

}  // namespace aqs::check

template <>
struct std::hash<aqs::check::ThreadRef> {
  std::size_t operator()(aqs::check::ThreadRef thread) const noexcept {
    if (thread) aqs::check::refuse_thread_number("hashes");
    return 0;
  }
};
