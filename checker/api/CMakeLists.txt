aqs_library(aqs_checker . LINK aqs_engine aqs_input)
add_library(aqs::checker ALIAS aqs_checker)
set_target_properties(aqs_checker PROPERTIES EXPORT_NAME checker)

# The public headers need the checking layer's, which are installed in a folder of their own.
set(detail ${CMAKE_INSTALL_INCLUDEDIR}/aqs/checker/detail)
target_include_directories(aqs_checker PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                              $<INSTALL_INTERFACE:${detail}>)
install(DIRECTORY include/ TYPE INCLUDE COMPONENT checker)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/models DESTINATION ${detail} COMPONENT checker
        FILES_MATCHING PATTERN *.hpp REGEX "/models/(contracts|relacy|tests)$" EXCLUDE)
install(FILES ../search/search.hpp ../search/schedule.hpp DESTINATION ${detail}/checker/search
        COMPONENT checker)
install(FILES ${PROJECT_SOURCE_DIR}/reports/result.hpp ${PROJECT_SOURCE_DIR}/reports/trace.hpp
        DESTINATION ${detail}/reports COMPONENT checker)

aqs_tests(api_test tests LINK aqs::checker)
