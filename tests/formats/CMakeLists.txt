wk_test(formats USES formats LINKS ${LIBZIP_LIBRARY})
target_include_directories(test_formats SYSTEM PRIVATE ${LIBZIP_INCLUDE_DIR} ${LIBZIP_CONFIG_DIR})
