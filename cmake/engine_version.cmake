# Writes OUTPUT, which defines engine_version() from VERSION and a checksum of the files listed in SOURCES.
file(STRINGS ${SOURCES} paths ENCODING UTF-8)
set(sums "")
foreach(path IN LISTS paths)
  file(SHA256 ${path} sum)
  string(APPEND sums ${sum})
endforeach()
string(SHA256 sum "${sums}")
string(SUBSTRING ${sum} 0 12 sum)
file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "app/study/engine_version.hpp"
std::string_view syncscape::engine_version() { return "@VERSION@+@sum@"; }
]])
file(TOUCH ${OUTPUT})
