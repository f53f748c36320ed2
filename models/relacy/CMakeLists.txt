find_path(RELACY_INCLUDE_DIR relacy/relacy.hpp REQUIRED)

aqs_library(aqs_relacy_binding . LINK aqs_models)
target_include_directories(aqs_relacy_binding SYSTEM PRIVATE ${RELACY_INCLUDE_DIR})
# Relacy switches stacks with longjmp, which the fortified one takes for an attack.
target_compile_options(aqs_relacy_binding PRIVATE -U_FORTIFY_SOURCE)
# library.hpp leaves Relacy's `new` declared inline. The program's own is the definition.
target_compile_options(aqs_relacy_binding PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-undefined-inline>)
