#include "app/figures/gnuplot_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "app/figures/page_layout.hpp"
#include "support/printable.hpp"
#include "support/text.hpp"

namespace syncscape::plot {
namespace {

/// gnuplot copies any byte into an SVG file, where not all are allowed.
std::string shown_string(std::string_view text) { return gnuplot_string(printable(text)); }

/// Each terminal has its own idea of a point, and these scales make them agree.
std::string terminal(ImageFormat format, const Page& page) {
  if (format == ImageFormat::pdf) {
    return fmt::format(
        "pdfcairo size {:.2f}in,{:.2f}in font \"Sans,9\" fontscale 0.75 linewidth 1 pointscale 0.7",
        page.width, page.height);
  }
  const bool is_png = format == ImageFormat::png;
  const double dots = is_png ? 200 : 96;
  return fmt::format("{} size {:.0f},{:.0f} font \"Sans,9\" {} background \"white\"",
                     is_png ? "pngcairo" : "svg", dots * page.width, dots * page.height,
                     is_png ? "fontscale 2.08 linewidth 1.8 pointscale 1.8" : "fontscale 1.33 linewidth 0.9");
}

std::string drawing_style(const Layer& layer, double symbol_scale) {
  const auto symbol_style = [&](int type, double size) {
    return fmt::format("pointtype {} pointsize {:.2f} linewidth 1.3", type, size * symbol_scale);
  };
  constexpr std::array filled_symbols{7, 5, 13, 9, 15};
  const int symbol = filled_symbols.at(layer.symbol % filled_symbols.size());
  const bool has_bars = std::ranges::any_of(layer.data, [](const Datum& datum) { return datum.value > 0; });
  const char* points = "1:2 with points ";
  const char* vectors = "1:2:($3-$1):($4-$2) with vectors";
  const char* head = "head filled size first 0.09,17 fixed linewidth 1.3";
  switch (layer.mark) {
    case Mark::line: return "1:2 with lines linewidth 1.8";
    case Mark::thin_line: return "1:2 with lines linewidth 1";
    case Mark::dashed_line: return "1:2 with lines linewidth 1.8 dashtype (8,6)";
    case Mark::points: return (has_bars ? "1:2:3:4 with yerrorbars " : points) + symbol_style(symbol, 0.75);
    case Mark::dots: return points + symbol_style(7, 0.3);
    case Mark::rings: return points + symbol_style(symbol - 1, 1.3);
    case Mark::crosses: return points + symbol_style(2, 1.3);
    case Mark::discs: return R"(1:2:3 with circles fillcolor "#e4e4e4" fillstyle solid border)";
    case Mark::too_low: return points + symbol_style(11, 1.1);
    case Mark::too_high: return points + symbol_style(9, 1.1);
    case Mark::strokes: return fmt::format("{} nohead linewidth 2.2", vectors);
    case Mark::thin_strokes: return fmt::format("{} nohead linewidth 0.8", vectors);
    case Mark::arrows: return fmt::format("{} {}", vectors, head);
    case Mark::cells:
      return "1:2:1:3:2:4:5 with boxxyerror fillstyle solid border linewidth 0.5 linecolor palette";
    case Mark::image: break;
  }
  return "1:2:3 with image";
}

std::vector<double> data_columns(Mark mark, const Datum& datum, const Axis& y) {
  if (mark == Mark::points) {
    const double bar = datum.value > 0 && std::isfinite(datum.value) ? datum.value : 0;
    return {datum.x, datum.y, std::max(datum.y - bar, y.from), datum.y + bar};
  }
  if (mark == Mark::discs || mark == Mark::image) return {datum.x, datum.y, datum.value};
  if (mark == Mark::cells) return {datum.x, datum.y, datum.to_x, datum.to_y, datum.value};
  if (mark >= Mark::strokes) return {datum.x, datum.y, datum.to_x, datum.to_y};
  return {datum.x, datum.y};
}

std::string palette(const Axis& axis) {
  if (!axis.sign_matters) {
    return R"((0 "#440154", 1 "#414487", 2 "#2a788e", 3 "#22a884", 4 "#7ad151", 5 "#fde725"))";
  }
  std::vector<std::string> stops{R"(0 "#f7f7f7")"};
  if (axis.from < 0) {
    stops.insert(stops.begin(),
                 fmt::format(R"({:.6g} "#08458c", {:.6g} "#6bb0d8")", axis.from, axis.from * 0.4));
  }
  if (axis.to > 0)
    stops.push_back(fmt::format(R"({:.6g} "#f6b26b", {:.6g} "#b34700")", axis.to * 0.4, axis.to));
  return fmt::format("({})", join(stops, ", "));
}

class ScriptWriter {
 public:
  ScriptWriter(const Panels& panels, ImageFormat format)
      : page_(lay_out(panels)), symbol_scale_(format == ImageFormat::svg ? 0.75 : 1) {
    say("set encoding utf8\nset terminal {} enhanced rounded\nset multiplot", terminal(format, page_));
    for (std::size_t k = 0; k < panels.size(); ++k) {
      const std::string letter(1, static_cast<char>('A' + k));
      say("\n# Panel {}\nreset", letter);
      write_frame(panels[k], page_.boxes[k], panels.size() > 1 ? letter : "");
      write_layers(panels[k], letter);
    }
    say("\nunset multiplot");
  }

  Script take() { return std::move(script_); }

 private:
  template <class... Arguments>
  void say(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    script_.commands += fmt::format(format, std::forward<Arguments>(arguments)...) + "\n";
  }

  std::string screen(double x, double y) const {
    return fmt::format("screen {:.4f},{:.4f}", x / page_.width, y / page_.height);
  }

  void write_axis(std::string_view name, const Axis& axis, std::string_view tick_style) {
    if (axis.is_log) say("set logscale {}", name);
    say("set {}range [{:.12e}:{:.12e}]", name, axis.from, axis.to);

    std::vector<std::string> ticks;
    ticks.reserve(axis.ticks.size());
    // gnuplot takes a tick's text for a format.
    for (const auto& [at, text] : axis.ticks) {
      ticks.push_back(fmt::format("{} {:.10g}{}", shown_string(replace_all(text, "%", "%%")), at,
                                  text.empty() ? " 1" : ""));
    }
    if (!ticks.empty())
      say("set {}tics out nomirror scale 0.6,0.3{} ({})", name, tick_style, join(ticks, ", "));
  }

  void write_frame(const Panel& panel, const PanelBox& box, const std::string& letter) {
    say("set margins at screen {:.4f}, at screen {:.4f}, at screen {:.4f}, at screen {:.4f}",
        box.left / page_.width, box.right / page_.width, box.bottom / page_.height, box.top / page_.height);
    if (!letter.empty())
      say("set label \"{{/:Bold {}}}\" at {}", letter, screen(box.left - 0.28, box.heading));
    if (!panel.title.empty())
      say("set label {} at {}", shown_string(panel.title), screen(box.left, box.heading));
    say("set key at {} left bottom Left reverse samplen 1.8 spacing 1.1 maxrows {}",
        screen(box.left, box.top + 0.04), std::max<std::size_t>(box.key_rows, 1));
    write_axis("x", panel.x, box.slants_ticks ? " rotate by 30 right" : "");
    write_axis("y", panel.y, "");
    say("set xlabel {} offset 0,0.3\nset ylabel {} offset -0.4,0", shown_string(panel.x.label),
        shown_string(panel.y.label));
    if (panel.frame == Frame::none) say("unset border\nunset tics\nset size ratio -1");
    if (panel.y.sign_matters) say("set xzeroaxis linetype 1 linecolor \"#999999\"");
    if (panel.x.sign_matters) say("set yzeroaxis linetype 1 linecolor \"#999999\"");
    for (const auto& [x, y, text, lines_above, alignment] : panel.texts)
      say("set label {} at {:.8g},{:.8g} {} front offset 0,{} font \",8\"", shown_string(text), x, y,
          alignment, lines_above);
    if (panel.colour.label.empty()) return say("set errorbars 0.6\nset pointintervalbox 0.01");
    write_axis("cb", panel.colour, "");
    say("set label {} at {} center rotate by 90", shown_string(panel.colour.label),
        screen(box.colour_label, (box.bottom + box.top) / 2));
    say("set palette defined {}", palette(panel.colour));
    say("set colorbox user origin {} size {}", screen(box.right + 0.1, box.bottom),
        screen(0.13, box.top - box.bottom));
    say("set object rectangle from graph 0,0 to graph 1,1 behind fillcolor \"#cccccc\" fillstyle solid "
        "noborder");
  }

  void write_layers(const Panel& panel, const std::string& letter) {
    std::vector<std::string> plots;
    for (const Layer& layer : panel.layers) {
      const std::string colour =
          layer.mark < Mark::cells ? fmt::format(" linecolor \"#{:06x}\"", layer.colour) : "";
      plots.push_back(fmt::format("data index {} using {}{} {}", blocks_, drawing_style(layer, symbol_scale_),
                                  colour,
                                  layer.title.empty() ? "notitle" : "title " + shown_string(layer.title)));
      script_.data += fmt::format("# index {}, in panel {}\n", blocks_++, letter);
      for (const Datum& datum : layer.data) {
        for (const double number : data_columns(layer.mark, datum, panel.y))
          script_.data += std::isfinite(number) ? fmt::format("{:.10g} ", number) : "NaN ";
        script_.data.back() = '\n';
      }
      script_.data += "\n\n";
    }
    if (plots.empty()) {
      say("set label \"no values\" at graph 0.5,0.5 center");
      plots.emplace_back("NaN notitle");
    }
    say("plot {}", join(plots, ", \\\n     "));
  }

  Page page_;
  double symbol_scale_;
  Script script_;
  std::size_t blocks_ = 0;
};

}  // namespace

std::optional<ImageFormat> image_format(std::string_view extension) {
  const std::string name = lower_case(extension);
  if (name == ".png") return ImageFormat::png;
  if (name == ".svg") return ImageFormat::svg;
  return name == ".pdf" ? std::optional(ImageFormat::pdf) : std::nullopt;
}

Script write_script(Panels panels, ImageFormat format) {
  fit_panels(panels);
  return ScriptWriter(panels, format).take();
}

std::string gnuplot_string(std::string_view text) {
  // Single quotes would need less, but gnuplot misreads a doubled one at the start of a string.
  std::string quoted = "\"";
  // An octal escape has three digits, but gnuplot 5 takes a fourth if the first is 0. So a digit that follows
  // such an escape is escaped too.
  bool takes_digit = false;
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    const bool is_escaped = code < ' ' || byte == '"' || byte == '`' || byte == '@' ||
                            (takes_digit && byte >= '0' && byte <= '7');
    quoted += is_escaped ? fmt::format("\\{:03o}", code) : std::string(byte == '\\' ? 2 : 1, byte);
    takes_digit = is_escaped && code < 0100;
  }
  return quoted + "\"";
}

}  // namespace syncscape::plot
