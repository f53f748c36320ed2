#include "checker/frontends/native/debug_info/symbols.hpp"

#include <cxxabi.h>
#include <gelf.h>

#include <cstdlib>
#include <memory>

namespace aqs::check {
namespace {

struct Table {
  GElf_Shdr header{};
  Elf_Data* data = nullptr;

  explicit Table(Elf_Scn* section) : data(elf_getdata(section, nullptr)) {
    gelf_getshdr(section, &header);
  }
  [[nodiscard]] int size() const { return static_cast<int>(header.sh_size / header.sh_entsize); }
};

std::vector<Table> tables_of(Elf* elf, GElf_Word type) {
  std::vector<Table> tables;
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf, section)) != nullptr;) {
    if (const Table table(section); table.header.sh_type == type) tables.push_back(table);
  }
  return tables;
}

void erase_all(std::string& text, std::string_view part) {
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos;) {
    text.erase(at, part.size());
  }
}

}  // namespace

std::vector<Import> imports_of(const DebugFile& file) {
  Elf* elf = file.elf();
  std::size_t section_names = 0;
  elf_getshdrstrndx(elf, &section_names);
  std::vector<Import> imports;
  for (const Table& relocations : tables_of(elf, SHT_RELA)) {
    const Table symbols(elf_getscn(elf, relocations.header.sh_link));
    const bool are_calls =
        std::string_view(elf_strptr(elf, section_names, relocations.header.sh_name)) == ".rela.plt";
    for (int index = 0; index < relocations.size(); ++index) {
      GElf_Rela relocation;
      GElf_Sym symbol;
      gelf_getrela(relocations.data, index, &relocation);
      gelf_getsym(symbols.data, static_cast<int>(GELF_R_SYM(relocation.r_info)), &symbol);
      const unsigned type = GELF_ST_TYPE(symbol.st_info);
      if (symbol.st_shndx != SHN_UNDEF) continue;
      if (!are_calls && type != STT_FUNC && type != STT_GNU_IFUNC) continue;
      imports.push_back(
          {elf_strptr(elf, symbols.header.sh_link, symbol.st_name), relocation.r_offset});
    }
  }
  return imports;
}

std::vector<Variable> variables_of(const DebugFile& file) {
  std::vector<Variable> variables;
  for (const Table& symbols : tables_of(file.elf(), SHT_SYMTAB)) {
    for (int index = 0; index < symbols.size(); ++index) {
      GElf_Sym symbol;
      gelf_getsym(symbols.data, index, &symbol);
      const unsigned type = GELF_ST_TYPE(symbol.st_info);
      if (type != STT_OBJECT && type != STT_TLS) continue;
      std::string name = demangled(elf_strptr(file.elf(), symbols.header.sh_link, symbol.st_name));
      erase_all(name, "guard variable for ");
      variables.push_back({std::move(name), symbol.st_value, symbol.st_size, type == STT_TLS});
    }
  }
  return variables;
}

std::vector<Address> labels_of(const DebugFile& file, std::string_view prefix) {
  std::vector<Address> offsets;
  for (const Table& symbols : tables_of(file.elf(), SHT_SYMTAB)) {
    for (int index = 0; index < symbols.size(); ++index) {
      GElf_Sym symbol;
      gelf_getsym(symbols.data, index, &symbol);
      const std::string_view name = elf_strptr(file.elf(), symbols.header.sh_link, symbol.st_name);
      if (name.starts_with(prefix)) offsets.push_back(symbol.st_value);
    }
  }
  return offsets;
}

std::string demangled(const std::string& symbol) {
  if (!symbol.starts_with("_Z")) return symbol;
  const std::unique_ptr<char, decltype(&std::free)> text(
      abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr), &std::free);
  std::string name = text ? text.get() : symbol;
  erase_all(name, "<aqs::check::AuditLayer>");
  return name;
}

}  // namespace aqs::check
