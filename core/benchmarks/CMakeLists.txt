find_package(benchmark REQUIRED)
find_package(absl REQUIRED)

add_executable(core_benchmark EXCLUDE_FROM_ALL throughput.cpp memory.cpp)
target_link_libraries(core_benchmark PRIVATE aqs::core absl::synchronization benchmark::benchmark_main)
add_dependencies(benchmarks core_benchmark)
