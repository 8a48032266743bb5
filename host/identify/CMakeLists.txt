find_package(Eigen3 REQUIRED NO_MODULE)
find_library(NLOPT_LIBRARY nlopt REQUIRED) # The C library; its C++ twin has a CMake package of the same name.
find_path(NLOPT_INCLUDE_DIR nlopt.h REQUIRED)
wk_module(identify USES support plasticity LINKS Eigen3::Eigen ${NLOPT_LIBRARY})
target_include_directories(wk_identify SYSTEM PRIVATE ${NLOPT_INCLUDE_DIR})
