wk_module(weibull USES backend)
