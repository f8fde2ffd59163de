#include "app/cli/figure_file.hpp"

#include <fmt/core.h>

#include <ostream>

#include "app/cli/pending_file.hpp"
#include "app/figures/gnuplot_program.hpp"
#include "app/store/disk.hpp"

namespace syncscape::plot {
namespace {

ImageFormat format_of(const std::filesystem::path& path, const Place& named_at) {
  if (const auto format = image_format(path.extension().string())) return *format;
  throw InputError(named_at, "the name does not say which format to draw", "End it in .png, .svg or .pdf.");
}

std::string render(const Script& script) {
  return run_gnuplot(fmt::format("$data << END\n{}END\ndata = \"$data\"\n{}", script.data, script.commands));
}

/// gnuplot would run a name that begins with "<" or "|".
std::string file_beside_script(const std::filesystem::path& path) {
  return gnuplot_string("./" + path.filename().string());
}

}  // namespace

FigureFile::FigureFile(std::filesystem::path path, Place named_at, bool keeps_script, bool overwrite)
    : path_(std::move(path)),
      named_at_(std::move(named_at)),
      format_(format_of(path_, named_at_)),
      keeps_script_(keeps_script),
      overwrite_(overwrite) {
  const PendingFile trial(path_, named_at_);
  if (keeps_script_) {
    for (const auto& other : {script_path(), data_path()}) require_file_name(other, named_at_);
  }
  render(write_script(Panels(1), format_));
}

std::filesystem::path FigureFile::data_path() const {
  std::filesystem::path data = std::filesystem::path(path_).replace_extension("gp.dat");
  std::error_code unknown;
  for (int number = 2; !overwrite_ && std::filesystem::exists(data, unknown); ++number)
    data = std::filesystem::path(path_).replace_extension(fmt::format("gp.{}.dat", number));
  return data;
}

bool FigureFile::writes(const std::filesystem::path& file) const {
  const auto is = [&](const std::filesystem::path& own) {
    std::error_code unknown;
    return weakly_canonical(absolute(own), unknown) == weakly_canonical(absolute(file), unknown);
  };
  return is(path_) || (keeps_script_ && (is(script_path()) || is(data_path())));
}

std::vector<std::string> FigureFile::save(Panels panels, std::ostream& messages) const {
  const Script script = write_script(std::move(panels), format_);
  std::vector<std::string> saved;
  const auto write = [&](const std::filesystem::path& path, std::string_view bytes) {
    write_whole_file(path, named_at_, overwrite_, messages, [&](std::ostream& out) { out << bytes; });
    saved.push_back(path.string());
  };
  // The script comes first, because it helps most when gnuplot fails.
  if (keeps_script_) {
    write(
        script_path(),
        fmt::format(
            "# Edit this as you like, and run gnuplot on it in its own folder.\ndata = {}\nset output {}\n{}",
            file_beside_script(data_path()), file_beside_script(path_), script.commands));
    write(data_path(), script.data);
  }
  write(path_, render(script));
  return saved;
}

}  // namespace syncscape::plot
