find_package(benchmark REQUIRED)

add_executable(plain_study plain_study.cpp)
target_compile_options(plain_study PRIVATE -O3 -march=native)
target_link_libraries(plain_study PRIVATE Threads::Threads)

add_executable(bench_study bench_study.cpp)
target_link_libraries(bench_study PRIVATE wk_settings benchmark::benchmark)
target_compile_definitions(bench_study PRIVATE PLAIN_STUDY="$<TARGET_FILE:plain_study>"
                           WEIBULLKIT_PROGRAM="$<TARGET_FILE:weibullkit>"
                           CAMPAIGN="${PROJECT_SOURCE_DIR}/studies/smooth-bars/campaign.toml")
add_dependencies(bench_study plain_study weibullkit)

add_executable(calibration_coverage calibration_coverage.cpp)
target_link_libraries(calibration_coverage PRIVATE wk_input)

add_executable(flow_fit flow_fit.cpp)
target_link_libraries(flow_fit PRIVATE wk_tensile)
