wk_test(input USES input)
