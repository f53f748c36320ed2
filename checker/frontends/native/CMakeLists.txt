find_library(DW_LIBRARY dw REQUIRED)
find_library(ELF_LIBRARY elf REQUIRED)

aqs_library(aqs_native . compile debug_info LINK aqs_clients aqs_text aqs_toolbox)
aqs_folders(aqs_native plugin)
aqs_embed(aqs_native kit_headers core/include/*.hpp checker/frontends/native/plugin/*.hpp
          models/faults/*.hpp models/layer/*.hpp models/runtime/*.hpp
          models/views/*.hpp reports/results/facts.hpp)
target_link_libraries(aqs_native PRIVATE ${DW_LIBRARY} ${ELF_LIBRARY})
# The instrumentation finds the user's line from its own frame, which a tail call would drop.
target_compile_options(aqs_native PRIVATE -fno-optimize-sibling-calls)
