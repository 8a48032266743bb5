wk_module(cli USES report)
target_compile_options(wk_cli PRIVATE ${wk_quick_build})

add_executable(weibullkit main.cpp)
target_link_libraries(weibullkit PRIVATE wk_cli)
set_target_properties(weibullkit PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
