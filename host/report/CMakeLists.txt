find_package(nlohmann_json REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)

wk_module(report USES input LINKS nlohmann_json::nlohmann_json ${UTF8PROC_LIBRARY})
target_include_directories(wk_report SYSTEM PRIVATE ${UTF8PROC_INCLUDE_DIR})
target_compile_options(wk_report PRIVATE ${wk_quick_build})
