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

# Every other source is a program that calls the library.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
list(FILTER programs EXCLUDE REGEX "/(plain|bench)_study\\.cpp$")
foreach(source ${programs})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE wk_input)
endforeach()
