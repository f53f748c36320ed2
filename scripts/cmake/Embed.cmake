# Run by aqs_embed. Writes OUTPUT, whose FUNCTION returns the files in LIST by their paths from ROOT.

file(READ ${LIST} files)
string(STRIP "${files}" files)
set(entries "")
foreach(file IN LISTS files)
  file(READ ${file} text)
  file(RELATIVE_PATH path ${ROOT} ${file})
  string(APPEND entries "      EmbeddedFile{\"${path}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()

file(WRITE ${OUTPUT} "#include <span>

#include \"reports/text/embedded.hpp\"

namespace aqs::check {

std::span<const EmbeddedFile> ${FUNCTION}() {
  using std::literals::operator\"\"sv;
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}

}  // namespace aqs::check
")
