#include "app/results/like_notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "support/text.hpp"

namespace syncscape {
namespace {

/// A note as the words around its numbers, of which there is one piece more.
struct NoteForm {
  std::vector<std::string_view> words;
  std::vector<std::pair<double, std::string_view>> numbers;
  Weight weight;
  std::size_t point;
};

NoteForm form_of(const Note& note, std::size_t point) {
  NoteForm form{.weight = note.weight, .point = point};
  const std::string_view text = note.text;
  const auto is_digit = [&](std::size_t at) {
    return at < text.size() && std::isdigit(static_cast<unsigned char>(text[at])) != 0;
  };
  std::size_t words_from = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    // Digits within a name, as in λ_2 or links1.csv, are no number.
    const bool may_begin = at == 0 || std::string_view(" (^[").find(text[at - 1]) != std::string_view::npos;
    if (!may_begin || !(is_digit(at) || (text[at] == '-' && is_digit(at + 1)))) continue;
    double value = 0;
    std::size_t end = std::from_chars(&text[at], text.data() + text.size(), value).ptr - text.data();
    if (text[end - 1] == '.') --end;
    form.words.push_back(text.substr(words_from, at - words_from));
    form.numbers.emplace_back(value, text.substr(at, end - at));
    words_from = end;
    at = end - 1;
  }
  form.words.push_back(text.substr(words_from));
  return form;
}

}  // namespace

std::vector<MergedNote> merge_like_notes(std::span<const Notes> notes) {
  std::vector<NoteForm> forms;
  for (std::size_t point = 0; point < notes.size(); ++point) {
    for (const Note& note : notes[point]) forms.push_back(form_of(note, point));
  }
  std::ranges::stable_sort(forms, {}, &NoteForm::weight);
  // Like notes of one point are of different things, such as two steps of a design, and stay apart.
  std::map<std::pair<std::vector<std::string_view>, std::size_t>, std::vector<decltype(NoteForm::numbers)>>
      at_point;
  const auto key_of = [&](std::size_t k) {
    auto& earlier = at_point[{forms[k].words, forms[k].point}];
    const auto place = std::ranges::find(earlier, forms[k].numbers) - earlier.begin();
    if (place == std::ssize(earlier)) earlier.push_back(forms[k].numbers);
    return std::pair(forms[k].words, place);
  };
  std::vector<MergedNote> merged;
  for (const Indices& like : group_by(all_indices(forms.size()), key_of)) {
    const NoteForm& first = forms[like[0]];
    std::string text(first.words[0]);
    for (std::size_t place = 0; place < first.numbers.size(); ++place) {
      const auto [low, high] =
          std::ranges::minmax(like, {}, [&](std::size_t k) { return forms[k].numbers[place].first; });
      const auto& least = forms[low].numbers[place];
      const auto& greatest = forms[high].numbers[place];
      text += least.first == greatest.first ? std::string(least.second)
                                            : fmt::format("[{} to {}]", least.second, greatest.second);
      text += first.words[place + 1];
    }
    Indices points;
    for (const std::size_t k : like) points.push_back(forms[k].point);
    std::ranges::sort(points);
    points.erase(std::unique(points.begin(), points.end()), points.end());
    merged.push_back({{std::move(text), first.weight}, std::move(points)});
  }
  return merged;
}

}  // namespace syncscape
