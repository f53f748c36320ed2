#include "checker/frontends/native/debug_info/user_lines.hpp"

#include <dwarf.h>

#include <algorithm>
#include <map>
#include <ranges>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/native/compile/kit.hpp"

namespace aqs::check {
namespace {

/// By line number, which counts from 1.
std::vector<bool> lines_that_return(const char* file) {
  const std::string text = file_bytes(file).value_or("");
  std::vector<bool> returns(1);
  for (const std::string_view line : lines_of(text)) {
    returns.push_back(line.find("return") < line.find("//"));
  }
  return returns;
}

constexpr Address kCallBytes = 5;

/// The code of a function, or of a call that was inlined.
struct Scope {
  Address start = 0;
  Address end = 0;
  Dwarf_Die die{};
};

/// Outer scopes come before those inside them.
void collect_scopes(Dwarf_Die parent, std::vector<Scope>& scopes) {
  for (Dwarf_Die die : children_of(parent)) {
    const int tag = dwarf_tag(&die);
    if (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine) {
      Dwarf_Addr base = 0;
      Dwarf_Addr start = 0;
      Dwarf_Addr end = 0;
      for (std::ptrdiff_t next = 0; (next = dwarf_ranges(&die, next, &base, &start, &end)) > 0;) {
        scopes.push_back({start, end, die});
      }
    }
    collect_scopes(die, scopes);
  }
}

bool is_library_path(std::string_view path) {
  return path.starts_with(kKitFolder) || path.starts_with("/usr/include/") ||
         std::ranges::any_of(std::array{"/include/c++/", "/lib/gcc/", "/lib/clang/"},
                             [&](const char* part) { return path.find(part) != path.npos; });
}

}  // namespace

UserLines::UserLines(const DebugFile& file, Address load_address,
                     const std::vector<std::string>& headers) {
  Dwarf_Die unit = file.unit();
  std::vector<Scope> scopes;
  collect_scopes(unit, scopes);

  std::map<const char*, const char*> shown;  // Null for a file that is not the user's.
  const auto user_file = [&](const char* path) {
    const auto [entry, added] = shown.emplace(path, nullptr);
    const auto is_path = [&](const std::string& header) {
      std::error_code ignored;
      return std::filesystem::equivalent(header, path, ignored);
    };
    if (added && path != nullptr &&
        (!is_library_path(path) || std::ranges::any_of(headers, is_path))) {
      entry->second = files_.insert(shown_path(path)).first->c_str();
    }
    return entry->second;
  };

  Dwarf_Files* files = nullptr;
  Dwarf_Lines* lines = nullptr;
  std::size_t count = 0;
  dwarf_getsrcfiles(&unit, &files, nullptr);
  dwarf_getsrclines(&unit, &lines, &count);
  for (std::size_t index = 0; index < count; ++index) {
    Dwarf_Line* line = dwarf_onesrcline(lines, index);
    Dwarf_Addr address = 0;
    int number = 0;
    bool ends = false;
    dwarf_lineaddr(line, &address);
    dwarf_lineno(line, &number);
    dwarf_lineendsequence(line, &ends);
    // The compiler's own code within a function has no line, and stays with the one before.
    if (number == 0 && !ends) continue;

    CodeSite site;
    std::string_view function;
    const auto place_at = [&](const char* path, Dwarf_Word line_number) {
      if (const char* name = user_file(path)) {
        site = {name, functions_.emplace(function).first->c_str(),
                static_cast<std::uint32_t>(line_number)};
      }
    };
    for (const Scope& scope : scopes) {
      if (ends || address < scope.start || address >= scope.end) continue;
      if (const std::optional<Dwarf_Word> caller = number_of(scope.die, DW_AT_call_file)) {
        place_at(dwarf_filesrc(files, *caller, nullptr, nullptr),
                 number_of(scope.die, DW_AT_call_line).value_or(0));
      }
      function = name_of_die(scope.die);
    }
    const char* path = dwarf_linesrc(line, nullptr, nullptr);
    if (!ends) place_at(path, static_cast<Dwarf_Word>(number));
    rows_.push_back({load_address + address, site, ends, user_file(path) == nullptr});
  }
  link_returns();
}

void UserLines::link_returns() {
  std::map<std::string_view, std::vector<bool>> returns;  // By file and line.
  const CodeSite* next = nullptr;
  for (Row& row : std::views::reverse(rows_)) {
    if (row.ends_function) {
      next = nullptr;
    } else if (row.site.line != 0) {
      const auto [file, is_new] = returns.try_emplace(row.site.file);
      if (is_new) file->second = lines_that_return(row.site.file);
      if (row.site.line < file->second.size() && file->second[row.site.line]) next = &row.site;
    }
    row.next_return = next;
  }
}

const CodeSite* UserLines::next_return(Address return_address) const {
  // A row that began before the call instruction is that of the block before.
  const auto row = std::ranges::lower_bound(rows_, return_address - kCallBytes, {}, &Row::start);
  return row != rows_.end() ? row->next_return : nullptr;
}

std::span<const UserLines::Row> UserLines::rows_of_block(Address start, Address next) const {
  const auto after = std::ranges::upper_bound(rows_, start, {}, &Row::start);
  if (after == rows_.begin()) return {};
  return {std::prev(after), std::find_if(after, rows_.end(), [&](const Row& row) {
            return row.ends_function || row.start >= next - kCallBytes;
          })};
}

const CodeSite* UserLines::call_site(Address return_address) const {
  const auto after = std::ranges::lower_bound(rows_, return_address, {}, &Row::start);
  if (after == rows_.begin() || std::prev(after)->site.line == 0) return nullptr;
  return &std::prev(after)->site;
}

}  // namespace aqs::check
