add_library(networks STATIC components.cpp network.cpp spectrum.cpp synchronizability.cpp
  files/dense_matrix.cpp files/edge_list.cpp files/network_file.cpp files/text_table.cpp
  generators/preferential.cpp generators/random.cpp generators/regular.cpp generators/scale_free.cpp
  generators/small_world.cpp generators/weighted.cpp)
target_link_libraries(networks PUBLIC support PRIVATE Boost::headers Eigen3::Eigen PkgConfig::lapacke)
