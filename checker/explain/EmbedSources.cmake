# Writes OUTPUT, which defines the FUNCTION of HEADER to hold FILES under their paths from ROOT.

if(NOT FUNCTION)
  set(FUNCTION library_sources)
  set(HEADER checker/explain/sources.hpp)
endif()

set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${file} text)
  file(RELATIVE_PATH name ${ROOT} ${file})
  string(APPEND entries "    EmbeddedSource{\"${name}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()

file(WRITE ${OUTPUT} "#include <array>

#include \"${HEADER}\"

std::span<const aqs::check::EmbeddedSource> aqs::check::${FUNCTION}() {
  using std::literals::operator\"\"sv;
  static constexpr std::array kSources = {
${entries}  };
  return kSources;
}
")
