# Writes OUTPUT, which defines library_sources() to hold FILES under their paths from ROOT.

set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${file} text)
  file(RELATIVE_PATH name ${ROOT} ${file})
  string(APPEND entries "    EmbeddedSource{\"${name}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()

file(WRITE ${OUTPUT} "#include <array>

#include \"checker/machine/sources.hpp\"

std::span<const aqs::check::EmbeddedSource> aqs::check::library_sources() {
  using std::literals::operator\"\"sv;
  static constexpr std::array kSources = {
${entries}  };
  return kSources;
}
")
