find_library(LIBZIP_LIBRARY zip REQUIRED)
wk_test(formats USES formats LINKS ${LIBZIP_LIBRARY})
