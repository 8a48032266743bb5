find_package(nlohmann_json REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)

wk_module(report USES input LINKS nlohmann_json::nlohmann_json ${UTF8PROC_LIBRARY})
target_compile_options(wk_report PRIVATE ${wk_quick_build})
