cmake_minimum_required(VERSION 3.18)
project(ritzlp CXX)

set(RITZLP_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
find_package(Threads REQUIRED)

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS native/*.cpp)
add_library(ritzlp SHARED ${SOURCES} ${CMAKE_JS_SRC})
set_target_properties(ritzlp PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(ritzlp PRIVATE native)
target_include_directories(ritzlp SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(ritzlp PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_link_libraries(ritzlp PRIVATE ${CMAKE_JS_LIB} Threads::Threads)

if(MSVC)
  if(CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET}
                            ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
else()
  target_compile_options(ritzlp PRIVATE -Wall -Wextra -ffp-contract=fast -fno-math-errno)
endif()

if(RITZLP_SANITIZE)
  target_compile_options(ritzlp PRIVATE -g -O1 -fsanitize=${RITZLP_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(ritzlp PRIVATE -fsanitize=${RITZLP_SANITIZE})
endif()
