add_library(wk_host_device STATIC launcher/host_device.cpp)
target_include_directories(wk_host_device PUBLIC launcher)
target_link_libraries(wk_host_device PUBLIC wk_study)

# The whole program, with the host launcher standing in for a GPU.
add_executable(weibullkit_with_host_gpu launcher/host_gpu.cpp ${PROJECT_SOURCE_DIR}/host/cli/main.cpp)
target_link_libraries(weibullkit_with_host_gpu PRIVATE wk_cli wk_host_device)

wk_test(cuda USES input host_device)
add_dependencies(test_cuda weibullkit weibullkit_with_host_gpu)
target_compile_definitions(test_cuda PRIVATE PROGRAM_WITH_HOST_GPU="$<TARGET_FILE:weibullkit_with_host_gpu>")
