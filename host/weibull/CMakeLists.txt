find_package(Boost REQUIRED)
wk_module(weibull USES backend LINKS Boost::headers)
