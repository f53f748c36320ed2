find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

aqs_library(aqs_states . compile reduce search weak LINK aqs_search)
target_include_directories(aqs_states SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
set_property(SOURCE reduce/canonicalizer.cpp search/depth_search.cpp search/stepper.cpp
                    weak/forget.cpp weak/history.cpp weak/outlook.cpp
             PROPERTY COMPILE_OPTIONS -O3)
aqs_library(aqs_serial serial LINK aqs_states aqs_clients)
aqs_tests(states_test tests LINK aqs_driver aqs_test_programs)

# Only the program links this, so that users' own tests never need MPI.
add_library(aqs_ranks STATIC mpi/launcher.cpp)
aqs_folders(aqs_ranks mpi)
target_link_libraries(aqs_ranks PUBLIC aqs_states)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  target_sources(aqs_ranks PRIVATE mpi/partition.cpp mpi/rank_search.cpp mpi/ranks.cpp
                                   mpi/state_exchange.cpp mpi/termination_detector.cpp)
  target_link_libraries(aqs_ranks PRIVATE MPI::MPI_CXX)
  aqs_python_tests(mpi/tests)
else()
  target_sources(aqs_ranks PRIVATE mpi/without_mpi.cpp)
endif()
aqs_tests(without_mpi_test mpi/tests LINK aqs_states)
if(TARGET without_mpi_test)
  aqs_folders(without_mpi_test mpi)
  target_sources(without_mpi_test PRIVATE mpi/launcher.cpp mpi/without_mpi.cpp)
endif()
