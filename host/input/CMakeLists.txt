find_package(Boost REQUIRED)
find_package(nlohmann_json REQUIRED)
wk_module(input USES solvers study tensile LINKS Boost::headers nlohmann_json::nlohmann_json)
target_compile_options(wk_input PRIVATE ${wk_quick_build})
