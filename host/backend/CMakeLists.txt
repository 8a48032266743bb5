wk_module(backend USES cpu cuda)
