function(wk_compile_for_set target sources set)
  add_library(${target}_${set} OBJECT ${sources})
  target_link_libraries(${target}_${set} PRIVATE wk_settings)
  target_compile_definitions(${target}_${set} PRIVATE WEIBULLKIT_INSTRUCTION_SET=${set})
  target_compile_options(${target}_${set} PRIVATE -ffp-contract=fast -fno-math-errno ${ARGN})
  # Keep small structs in registers, and interleave the registers of a Pack as the source does.
  target_compile_options(${target}_${set} PRIVATE
    "$<$<CXX_COMPILER_ID:GNU>:--param=sra-max-scalarization-size-Ospeed=4096;-fschedule-insns;-fsched-pressure>")
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_${set}>)
endfunction()

# wk_compile_for_each_set(TARGET SOURCE...) adds the sources to the target once for each instruction set.
function(wk_compile_for_each_set target)
  wk_compile_for_set(${target} "${ARGN}" portable)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    wk_compile_for_set(${target} "${ARGN}" avx2 -mavx2 -mfma -mbmi2)
    # g++ 12 warns about the deliberately undefined operands in its own AVX-512 header.
    wk_compile_for_set(${target} "${ARGN}" avx512 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma -mbmi2
                       "$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized;-Wno-uninitialized>")
  endif()
endfunction()

# On ARM, g++ remarks on every small struct that version 9 passed differently.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64")
  target_compile_options(wk_settings INTERFACE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-psabi>)
endif()

add_library(wk_cpu STATIC simulator.cpp)
target_link_libraries(wk_cpu PUBLIC wk_engine)
wk_use_precompiled_headers(wk_cpu)
wk_for_each_model(model_kernels cpu/estimate_kernel.hpp)
wk_compile_for_each_set(wk_cpu kernels.cpp ${model_kernels})

# The sanitizers check the kernels' source in its portable form. The wide forms stay fast, and with them the tests.
if(WEIBULLKIT_SANITIZE AND TARGET wk_cpu_avx2)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  target_compile_options(wk_cpu PRIVATE -Og)
  target_compile_options(wk_cpu_portable PRIVATE -Og)
  set_target_properties(wk_cpu_avx2 wk_cpu_avx512 PROPERTIES WK_UNSANITIZED ON)
endif()
