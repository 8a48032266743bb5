wk_test(notched USES report)
add_dependencies(test_notched weibullkit)
