#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "checker/frontends/native/debug_info/debug_file.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check {

/// The members of a user's class, down to its scalars, from the plug-in's debug information.
class ObjectLayout {
 public:
  struct Member {
    enum class Use : std::uint8_t {
      cell,      ///< A scalar or an atomic.
      constant,  ///< Const, or made of the checking layer's own cells.
      untyped,   ///< A union, bit-fields, padding or the heap: its accesses decide its cells.
    };

    std::size_t offset = 0;
    std::size_t size = 0;
    Use use = Use::untyped;
    CellType type;
  };

  /// `size` is that of the class. Whatever follows it is the heap of its constructor.
  ObjectLayout(const DebugFile& file, std::size_t size);

  [[nodiscard]] const Member& member_at(std::size_t offset) const;
  /// The type of a cell within an untyped member.
  [[nodiscard]] const CellType& untyped_cell(std::size_t offset, std::size_t size) const;

 private:
  void add(std::size_t offset, std::size_t size, Member::Use use, const std::string& name,
           CellType type = {});
  void add_object(Dwarf_Die type, std::size_t offset, const std::string& name, bool is_const);
  void add_members(Dwarf_Die type, std::size_t offset, const std::string& name, bool is_const);
  void add_elements(Dwarf_Die array, std::size_t offset, const std::string& name, bool is_const);

  std::map<std::size_t, Member> members_;  // By offset, with no gap.
  std::map<std::size_t, std::string> bit_fields_;
  mutable std::deque<std::string> names_;
  mutable std::map<std::pair<std::size_t, std::size_t>, CellType> untyped_cells_;
};

}  // namespace aqs::check
