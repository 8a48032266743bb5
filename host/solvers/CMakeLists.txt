wk_module(solvers USES formats beremin identify)
