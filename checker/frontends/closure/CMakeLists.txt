aqs_library(aqs_checker . LINK aqs_driver aqs_reports aqs_input)
add_library(aqs::checker ALIAS aqs_checker)
set_target_properties(aqs_checker PROPERTIES EXPORT_NAME checker)

# The public headers need the checking layer's, which are installed in a folder of their own.
set(detail ${CMAKE_INSTALL_INCLUDEDIR}/aqs/checker/detail)
target_include_directories(aqs_checker PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                              $<INSTALL_INTERFACE:${detail}>)
install(DIRECTORY include/ TYPE INCLUDE COMPONENT checker)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/models DESTINATION ${detail} COMPONENT checker
        FILES_MATCHING PATTERN *.hpp REGEX "/models/(specs|tests)$" EXCLUDE)
foreach(header checker/engines/common/schedule.hpp checker/engines/common/search.hpp
               reports/results/facts.hpp reports/results/result.hpp reports/results/trace.hpp)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${PROJECT_SOURCE_DIR}/${header} DESTINATION ${detail}/${folder} COMPONENT checker)
endforeach()

aqs_tests(closure_test tests LINK aqs::checker aqs_oracle)
