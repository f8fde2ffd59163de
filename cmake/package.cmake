include(GNUInstallDirs)

install(TARGETS syncscape)
install(FILES README.md CHANGELOG.md CITATION.cff CONTRIBUTING.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs scenarios TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The syncscape contributors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "simulator of synchronization in networks")
set(CPACK_PACKAGE_DESCRIPTION
  "Simulates coupled oscillators and maps on signed, directed networks, and\n\
compares what it measures with the predictions of master stability.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Linking shows neither: gnuplot is run, and any LAPACK would do, but the reference one is many times slower.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, libopenblas0-serial | libopenblas0")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
