find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.12 CONFIG REQUIRED)

pybind11_add_module(_core NO_EXTRAS module.cpp)
target_link_libraries(_core PRIVATE wk_input)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
target_compile_options(_core PRIVATE ${wk_quick_build})
install(TARGETS _core DESTINATION weibullkit)
