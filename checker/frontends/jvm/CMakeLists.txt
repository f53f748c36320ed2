find_library(ZIP_LIBRARY zip REQUIRED)

aqs_library(aqs_class_files classfile inputs LINK aqs_toolbox aqs_text)
target_link_libraries(aqs_class_files PRIVATE ${ZIP_LIBRARY})
