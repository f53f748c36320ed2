#pragma once

// How the copies of these headers in an executable and its shared libraries find each other.
// Symbols cannot do it: hidden visibility, -Bsymbolic, version scripts and RTLD_LOCAL each keep
// them apart. So every module carries an ELF note that leads to one word of its memory, the anchor.
// The loader shows every note to everybody, and all use the anchor of the first.
//
// AQS_PRIVATE_COPY leaves all this out, for code that is compiled only to be inspected.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__ELF__) && !defined(AQS_PRIVATE_COPY)
#define AQS_RENDEZVOUS
#include <dlfcn.h>
#include <link.h>

#include <span>
#endif

namespace aqs::detail {

/// The start of what copies share. This layout and the note's must never change.
struct Offer {
  /// Only copies with the same signature can share.
  std::uint64_t signature = 0;
  Offer* earlier = nullptr;
};

using Anchor = std::atomic<Offer*>;

/// Returns the offer with `signature`, which is `own` if there was none, and says which.
inline Offer& accept_or_make(Anchor& anchor, std::uint64_t signature, Offer& own, bool& made) {
  for (Offer* latest = anchor.load();;) {
    for (Offer* offer = latest; offer != nullptr; offer = offer->earlier) {
      if (offer->signature == signature) return *offer;
    }
    own = {signature, latest};
    made = anchor.compare_exchange_strong(latest, &own);
    if (made) return own;
  }
}

#ifdef AQS_RENDEZVOUS

/// Gives the calling module its note, which holds the distance from there to an anchor.
[[gnu::always_inline]] inline void plant_anchor() {
  __asm__(R"(
    .pushsection .bss
    .balign 8
7:  .zero 8
    .popsection
    .pushsection .note.aqs, "a", %note
    .balign 4
    .long 4, 4, 1
    .asciz "aqs"
    .long 7b - .
    .popsection)");
}

inline std::span<const ElfW(Phdr)> segments_of(const dl_phdr_info& module) {
  return {module.dlpi_phdr, module.dlpi_phnum};
}

inline Anchor* anchor_in(const dl_phdr_info& module, const ElfW(Phdr) & notes) {
  const std::uintptr_t step = notes.p_align == 8 ? 8 : 4;
  const auto aligned = [step](std::uintptr_t address) {
    return (address + step - 1) & ~(step - 1);
  };
  const std::uintptr_t end = module.dlpi_addr + notes.p_vaddr + notes.p_memsz;
  for (std::uintptr_t at = end - notes.p_memsz; at + sizeof(ElfW(Nhdr)) <= end;) {
    const auto& note = *reinterpret_cast<const ElfW(Nhdr)*>(at);
    const std::uintptr_t name = at + sizeof(note);
    const std::uintptr_t content = aligned(name + note.n_namesz);
    if (note.n_type == 1 && note.n_namesz == 4 && note.n_descsz == 4 &&
        std::memcmp(reinterpret_cast<const char*>(name), "aqs", 4) == 0) {
      return reinterpret_cast<Anchor*>(content + *reinterpret_cast<const std::int32_t*>(content));
    }
    at = aligned(content + note.n_descsz);
  }
  return nullptr;
}

/// Calls `found(module)` for each module, in the order of loading, until it returns true.
template <class Found>
void search_modules(Found found) {
  dl_iterate_phdr([](dl_phdr_info* module, std::size_t /*size*/,
                     void* callback) -> int { return (*static_cast<Found*>(callback))(*module); },
                  &found);
}

/// Null if the notes have been stripped.
inline Anchor* first_anchor() {
  Anchor* anchor = nullptr;
  search_modules([&](const dl_phdr_info& module) {
    for (const auto& segment : segments_of(module)) {
      if (anchor == nullptr && segment.p_type == PT_NOTE) anchor = anchor_in(module, segment);
    }
    return anchor != nullptr;
  });
  return anchor;
}

/// Weak, so that a program that loads nothing need not link the loader.
[[gnu::weakref("dlsym")]] static void* find_symbol(void* module, const char* name);

/// Other copies point into the module that holds `address`, and exiting threads call into it.
[[maybe_unused]] static void keep_loaded(std::uintptr_t address) {
  const char* file = "";
  search_modules([&](const dl_phdr_info& module) {
    for (const auto& segment : segments_of(module)) {
      const std::uintptr_t start = module.dlpi_addr + segment.p_vaddr;
      if (segment.p_type == PT_LOAD && address - start < segment.p_memsz) file = module.dlpi_name;
    }
    return false;
  });
  // The executable has no name.
  if (*file == '\0' || &find_symbol == nullptr) return;
  // The linker warns of any mention of `dlopen` in a static executable.
  auto* reopen = reinterpret_cast<decltype(&dlopen)>(find_symbol(RTLD_DEFAULT, "dlopen"));
  if (reopen != nullptr) reopen(file, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

#else

inline Anchor* first_anchor() { return nullptr; }

#endif

}  // namespace aqs::detail
