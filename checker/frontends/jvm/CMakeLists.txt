find_library(ZIP_LIBRARY zip REQUIRED)

aqs_library(aqs_class_files classfile inputs LINK aqs_toolbox aqs_text)
target_link_libraries(aqs_class_files PRIVATE ${ZIP_LIBRARY})
aqs_tests(class_file_test classfile/tests LINK aqs_class_files)
aqs_tests(class_path_test inputs/tests LINK aqs_class_files)
if(TARGET class_path_test)
  aqs_folders(class_path_test classfile/tests)
endif()

aqs_library(aqs_jvm_machine machine LINK aqs_class_files aqs_layer)
aqs_library(aqs_jvm . COLD LINK aqs_jvm_machine aqs_clients)
aqs_embed(aqs_jvm stand_in_sources checker/frontends/jvm/standins/*.java)
aqs_python_tests(tests)
