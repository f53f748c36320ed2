#include "checker/frontends/native/plugin.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <span>
#include <stdexcept>

#include "checker/frontends/native/compile/imports.hpp"
#include "checker/frontends/native/instrumentation.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMaxObjectBytes = std::size_t{64} << 10;

[[noreturn]] void throw_load_error() {
  const std::string error = dlerror();
  constexpr std::string_view kUndefined = "undefined symbol: ";
  const std::size_t symbol = error.find(kUndefined);
  if (symbol == std::string::npos) throw std::runtime_error("cannot load the class: " + error);
  const std::string name = error.substr(symbol + kUndefined.size());
  if (name.starts_with("__tsan_") || replacement_for(name) != 0) {
    throw std::runtime_error(
        fmt::format("the compiler binds '{}' when the class is loaded, as with -fno-plt or -z now, "
                    "and does not "
                    "let aqs-check turn that off: name it in CXX without its wrapper",
                    name));
  }
  throw Refused(fmt::format(
      "the header uses '{}', which it does not define: the checker cannot follow other files' code "
      "or global variables",
      demangled(name)));
}

}  // namespace

Plugin::Plugin(const std::filesystem::path& path, const std::vector<std::string>& headers)
    : library_(nullptr, dlclose) {
  const DebugFile file(path);
  library_.reset(dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL));
  if (!library_) throw_load_error();
  link_map* loaded = nullptr;
  dlinfo(library_.get(), RTLD_DI_LINKMAP, static_cast<void*>(&loaded));
  image_.start = loaded->l_addr;
  map_segments();
  for (const Import& import : imports_of(file)) bind(import);

  reinterpret_cast<void (*)(PluginEntry*)>(dlsym(library_.get(), "aqs_describe_plugin"))(&entry_);
  if (entry_.size > kMaxObjectBytes) throw Refused("the class is larger than 64 KiB");
  if (entry_.overloads->count > Overloads::kMost) {
    throw Refused("the class has too many methods: leave some out with --skip");
  }
  if (!is_fully_instrumented(entry_)) {
    throw Refused(
        "this compiler's -fsanitize=thread leaves some accesses out, so a race could be missed: "
        "name another in CXX, such as clang++");
  }
  variables_ = variables_of(file);
  lines_ = std::make_unique<UserLines>(file, image_.start, headers);
  blocks_ = std::make_unique<UserBlocks>(file, image_.start, *lines_);
  public_methods_ = public_methods_of(file);
  layout_ = std::make_unique<ObjectLayout>(file, entry_.size);
}

void Plugin::map_segments() {
  const auto visit = [](dl_phdr_info* module, std::size_t /*size*/, void* context) {
    auto& self = *static_cast<Plugin*>(context);
    for (const auto& segment : std::span(module->dlpi_phdr, module->dlpi_phnum)) {
      const bool is_loaded = segment.p_type == PT_LOAD;
      if (segment.p_type == PT_GNU_RELRO || (is_loaded && (segment.p_flags & PF_W) == 0)) {
        self.read_only_.push_back({module->dlpi_addr + segment.p_vaddr, segment.p_memsz});
      }
      if (is_loaded && module->dlpi_addr == self.image_.start) {
        self.image_.size = segment.p_vaddr + segment.p_memsz;
      }
    }
    return 0;
  };
  dl_iterate_phdr(visit, this);
}

void Plugin::bind(const Import& import) {
  Address target = replacement_for(import.symbol);
  if (target == 0 && is_harmless(import.symbol)) {
    target = reinterpret_cast<Address>(dlsym(RTLD_DEFAULT, import.symbol.c_str()));
  }
  if (target == 0) {
    if (trapped_.size() < kTrapCount) {
      trapped_.push_back(demangled(import.symbol));
    } else {
      trapped_.back() = "a function that the header does not define";
    }
    target = trap_address(trapped_.size() - 1);
  }
  const Address slot = image_.start + import.offset;
  const auto page = static_cast<Address>(sysconf(_SC_PAGESIZE));
  if (mprotect(reinterpret_cast<void*>(slot / page * page), page, PROT_READ | PROT_WRITE) != 0) {
    throw std::runtime_error("cannot bind the class to the checker");
  }
  *reinterpret_cast<Address*>(slot) = target;
}

bool Plugin::is_read_only(Address address) const {
  return std::ranges::any_of(read_only_,
                             [&](AddressRange range) { return range.contains(address); });
}

std::string Plugin::global_at(Address address) const {
  for (const Variable& variable : variables_) {
    const AddressRange range{image_.start + variable.offset, variable.size};
    if (!variable.is_thread_local && range.contains(address)) return variable.name;
  }
  Dl_info found{};
  dladdr(reinterpret_cast<void*>(address), &found);
  return found.dli_sname != nullptr ? demangled(found.dli_sname) : "";
}

std::string Plugin::thread_local_at(Address offset) const {
  std::string name = "of a library";
  for (const Variable& variable : variables_) {
    if (!variable.is_thread_local || variable.name.starts_with("__")) continue;
    name = variable.name;
    if (variable.offset == offset) break;
  }
  return name;
}

}  // namespace aqs::check
