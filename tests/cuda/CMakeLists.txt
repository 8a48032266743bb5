add_library(wk_host_device STATIC launcher/host_device.cpp)
target_include_directories(wk_host_device PUBLIC launcher)
target_link_libraries(wk_host_device PUBLIC wk_backend)

wk_test(cuda USES host_device)
add_dependencies(test_cuda weibullkit)
