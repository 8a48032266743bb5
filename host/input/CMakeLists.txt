wk_module(input USES solvers study tensile)
