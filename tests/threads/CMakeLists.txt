wk_test(threads USES study weibull identify)
