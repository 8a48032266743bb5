wk_test(study USES input)
add_dependencies(test_study weibullkit)
