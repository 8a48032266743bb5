find_package(tomlplusplus REQUIRED)
find_package(FastFloat REQUIRED)
find_package(EXPAT REQUIRED)
# libzip's own CMake package insists on its command-line tools, which Debian ships apart.
find_library(LIBZIP_LIBRARY zip REQUIRED)

wk_module(formats USES support
          LINKS tomlplusplus::tomlplusplus FastFloat::fast_float EXPAT::EXPAT ${LIBZIP_LIBRARY})
