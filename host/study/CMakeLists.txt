wk_module(study USES backend)
