# All that builds and tests syncscape, for those without root. docs/install.md has the commands.
name: syncscape
channels:
  - conda-forge
variables:
  SYNCSCAPE_SKIP_PACKAGES: "1"
dependencies:
  # The program. CMake downloads Random123, Spectra and asmjit.
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  - pkg-config
  - cli11
  - eigen
  - fmt
  - gmp
  - gnuplot
  - hdf5
  - libarchive
  - libboost-devel
  - libflint
  - libhwy
  - libiconv
  - liblapacke
  - libmatio
  - nlohmann_json
  - openblas
  - pugixml
  - sleef
  - tomlplusplus
  - xxhash
  - zlib
  # The Python package.
  - python >=3.11
  - pip
  - nanobind
  - numpy
  - scipy
  - tqdm
  - xarray
  - matplotlib-base
  - networkx
  # The tests.
  - catch2
  - h5netcdf
  - h5py
  - ipykernel
  - nbconvert-core
  - netcdf4
  - openpyxl
  - pytest
  - python-igraph
