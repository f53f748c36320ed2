#pragma once

#include <cxxabi.h>
#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace aqs::detail {

/// `ns::Class::method`, from a mangled name: no return type, template arguments or parameters.
inline std::string short_function_name(const std::string& mangled) {
  const std::unique_ptr<char, void (*)(void*)> demangled(
      abi::__cxa_demangle(mangled.c_str(), nullptr, nullptr, nullptr), std::free);
  if (!demangled) return mangled;
  std::string name;
  int depth = 0;
  for (const char letter : std::string_view(demangled.get())) {
    if (letter == '<' || letter == '(' || letter == '[') ++depth;
    if (depth == 0) name += letter;
    if (depth > 0 && (letter == '>' || letter == ')' || letter == ']')) --depth;
  }
  for (std::size_t at = 0; (at = name.find(" const")) != std::string::npos;) name.erase(at, 6);
  while (name.ends_with(' ')) name.pop_back();
  name.erase(0, name.rfind(' ') + 1);
  return name.starts_with("::") ? name.substr(2) : name;
}

/// The symbol table of one ELF file. Unlike `dladdr`, it knows functions that are not exported.
class SymbolFile {
 public:
  explicit SymbolFile(const char* path) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return;
    struct stat status{};
    if (fstat(file, &status) == 0) {
      const auto size = static_cast<std::size_t>(status.st_size);
      void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
      if (start != MAP_FAILED) bytes_ = {static_cast<char*>(start), size};
    }
    close(file);
  }
  SymbolFile(const SymbolFile&) = delete;
  SymbolFile& operator=(const SymbolFile&) = delete;
  ~SymbolFile() {
    if (!bytes_.empty()) munmap(bytes_.data(), bytes_.size());
  }

  /// Empty if no symbol covers `offset`.
  [[nodiscard]] std::string mangled_name_at(std::uintptr_t offset) const {
    const auto header = table<ElfW(Ehdr)>(0, 1);
    if (header.empty()) return {};
    const auto sections = table<ElfW(Shdr)>(header[0].e_shoff, header[0].e_shnum);
    for (const auto& section : sections) {
      if (section.sh_type != SHT_SYMTAB && section.sh_type != SHT_DYNSYM) continue;
      if (section.sh_link >= sections.size()) continue;
      const auto& strings = sections[section.sh_link];
      const auto names = table<char>(strings.sh_offset, strings.sh_size);
      for (const auto& symbol :
           table<ElfW(Sym)>(section.sh_offset, section.sh_size / sizeof(ElfW(Sym)))) {
        if (ELF64_ST_TYPE(symbol.st_info) != STT_FUNC || symbol.st_name >= names.size()) continue;
        if (offset - symbol.st_value >= symbol.st_size) continue;
        const auto name = names.subspan(symbol.st_name);
        return {name.begin(), std::find(name.begin(), name.end(), '\0')};
      }
    }
    return {};
  }

 private:
  /// Empty if it does not lie within the file.
  template <class Entry>
  [[nodiscard]] std::span<const Entry> table(std::size_t offset, std::size_t count) const {
    if (offset > bytes_.size() || offset % alignof(Entry) != 0) return {};
    if (count > (bytes_.size() - offset) / sizeof(Entry)) return {};
    return {reinterpret_cast<const Entry*>(bytes_.data() + offset), count};
  }

  std::span<char> bytes_;
};

/// Names the code addresses of this process.
class Symbols {
 public:
  struct Frame {
    std::string function = "unknown";
    std::string module = "unknown";
    std::uintptr_t offset = 0;  ///< In the module, as `addr2line` takes it.
  };

  const Frame& frame_at(std::uintptr_t address) {
    const auto [entry, fresh] = frames_.try_emplace(address);
    if (fresh) entry->second = look_up(address);
    return entry->second;
  }

 private:
  struct Search {
    std::uintptr_t address = 0;
    std::uintptr_t bias = 0;
    const char* path = nullptr;
  };

  static int match_module(dl_phdr_info* module, std::size_t /*size*/, void* data) {
    Search& search = *static_cast<Search*>(data);
    for (const auto& segment : std::span(module->dlpi_phdr, module->dlpi_phnum)) {
      const std::uintptr_t start = module->dlpi_addr + segment.p_vaddr;
      if (segment.p_type != PT_LOAD || search.address - start >= segment.p_memsz) continue;
      search.bias = module->dlpi_addr;
      search.path = module->dlpi_name;
      return 1;
    }
    return 0;
  }

  Frame look_up(std::uintptr_t address) {
    Search search{.address = address};
    if (dl_iterate_phdr(&match_module, &search) == 0) return {.offset = address};
    const bool is_program = *search.path == '\0';
    const char* path = is_program ? "/proc/self/exe" : search.path;
    const std::string_view module = is_program ? program_invocation_short_name : path;
    Frame frame{.module = std::string(module.substr(module.rfind('/') + 1)),
                .offset = address - search.bias};
    const SymbolFile& file = files_.try_emplace(path, path).first->second;
    const std::string mangled = file.mangled_name_at(frame.offset);
    if (!mangled.empty()) frame.function = short_function_name(mangled);
    return frame;
  }

  std::map<std::string, SymbolFile> files_;
  std::map<std::uintptr_t, Frame> frames_;
};

}  // namespace aqs::detail
