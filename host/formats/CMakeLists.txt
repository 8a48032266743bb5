find_package(tomlplusplus REQUIRED)
find_package(FastFloat REQUIRED)
find_package(EXPAT REQUIRED)
find_package(Iconv REQUIRED)

wk_module(formats USES support LINKS tomlplusplus::tomlplusplus FastFloat::fast_float EXPAT::EXPAT Iconv::Iconv)

# libzip's own CMake package insists on its command-line tools, which Debian ships apart, and utf8proc has none.
find_library(LIBZIP_LIBRARY zip REQUIRED)
find_path(LIBZIP_INCLUDE_DIR zip.h REQUIRED)
find_path(LIBZIP_CONFIG_DIR zipconf.h PATH_SUFFIXES lib/libzip/include REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)
target_link_libraries(wk_formats PRIVATE ${LIBZIP_LIBRARY} ${UTF8PROC_LIBRARY})
target_include_directories(wk_formats SYSTEM PRIVATE ${LIBZIP_INCLUDE_DIR} ${LIBZIP_CONFIG_DIR} ${UTF8PROC_INCLUDE_DIR})
