# Enables CUDA if it is wanted and a recent enough nvcc is found, and then sets wk_has_cuda.

set(WEIBULLKIT_CUDA_ARCHITECTURES "" CACHE STRING
    "GPU architectures to make machine code for, such as 80;90, or none. By default, each generation that nvcc knows")

# wk_compile_for_gpus(TARGET [ARCHITECTURE...]) sets how a target's .cu files are compiled. nvcc makes one PTX,
# and assembles that for each architecture. The PTX is kept too: the driver of a later GPU compiles it, and the
# tests' emulator runs it, for which it is left uncompressed.
function(wk_compile_for_gpus target)
  list(TRANSFORM ARGN REPLACE "-(real|virtual)$" "" OUTPUT_VARIABLE codes)
  list(REMOVE_ITEM codes none)
  list(TRANSFORM codes PREPEND sm_)
  list(APPEND codes compute_75)
  list(JOIN codes "," codes)
  set(options "--generate-code=arch=compute_75,code=[${codes}]" --no-compress -Xptxas=-warn-spills
              -Xcompiler=-Wall,-Wextra)
  if(WEIBULLKIT_WERROR)
    list(APPEND options -Xcompiler=-Werror -Xcudafe=--promote_warnings)
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${options}>")
  set(launcher sh ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/refuse_spills.sh ${CMAKE_CUDA_COMPILER_LAUNCHER})
  set_target_properties(${target} PROPERTIES CUDA_ARCHITECTURES OFF CUDA_RUNTIME_LIBRARY None
                        CUDA_VISIBILITY_PRESET hidden CUDA_COMPILER_LAUNCHER "${launcher}")
endfunction()

if(WEIBULLKIT_CUDA)
  find_program(CMAKE_CUDA_COMPILER NAMES $ENV{CUDACXX} nvcc)
endif()
if(NOT WEIBULLKIT_CUDA OR NOT CMAKE_CUDA_COMPILER)
  return()
endif()
execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --version OUTPUT_VARIABLE nvcc_banner ERROR_QUIET)
if(NOT nvcc_banner MATCHES "release ([0-9]+)" OR CMAKE_MATCH_1 LESS 12)
  message(WARNING "${CMAKE_CUDA_COMPILER} is not nvcc 12 or later, which C++20 needs: building without CUDA")
  set(WEIBULLKIT_CUDA OFF)
  return()
endif()

set(wk_has_cuda ON)
set(CMAKE_CUDA_ARCHITECTURES 75) # For CMake's own trial compilation.
enable_language(CUDA)
find_package(CUDAToolkit REQUIRED)
# CMake 3.25 does not know this flag.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA_STANDARD 20)
set(CMAKE_CUDA_FLAGS_RELEASE "-O1 -DNDEBUG") # For the host's side, which only launches the kernels.

if(NOT WEIBULLKIT_CUDA_ARCHITECTURES)
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE nvcc_codes ERROR_QUIET)
  # Machine code for 8.0 runs on every 8.x, and so on.
  foreach(architecture 75 80 90 100 120)
    if(nvcc_codes MATCHES "sm_${architecture}\n")
      list(APPEND WEIBULLKIT_CUDA_ARCHITECTURES ${architecture})
    endif()
  endforeach()
endif()
