wk_test(docs)
add_dependencies(test_docs weibullkit)
target_compile_definitions(test_docs PRIVATE CXX_COMPILER="${CMAKE_CXX_COMPILER}")
