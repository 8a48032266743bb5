wk_test(identify USES input)
add_dependencies(test_identify weibullkit)
