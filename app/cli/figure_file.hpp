// A figure on the disk, with its script if that is wanted.
#pragma once

#include <filesystem>
#include <iosfwd>

#include "app/figures/gnuplot_script.hpp"
#include "support/errors.hpp"

namespace syncscape::plot {

class FigureFile {
 public:
  /// Throws at once if the name, the folder or gnuplot would fail later.
  FigureFile(std::filesystem::path path, Place named_at, bool keeps_script, bool overwrite);

  /// Returns the files that it wrote. `messages` is told of earlier ones that were renamed.
  std::vector<std::string> save(Panels panels, std::ostream& messages) const;

  bool writes(const std::filesystem::path& file) const;

 private:
  std::filesystem::path script_path() const { return std::filesystem::path(path_).replace_extension("gp"); }
  /// Earlier data keep their name, because the earlier script reads them by it.
  std::filesystem::path data_path() const;

  std::filesystem::path path_;
  Place named_at_;
  ImageFormat format_;
  bool keeps_script_;
  bool overwrite_;
};

}  // namespace syncscape::plot
