wk_test(engine USES backend)
