#include "sim/exponents/stage_places.hpp"

namespace syncscape {
namespace {

constexpr std::size_t most_listed_parts = 32;

StagePlaces find_stage_places(TangentMethod method, std::size_t part, std::size_t parts) {
  static const std::vector<std::vector<double>> terms = [] {
    std::vector<std::vector<double>> of_stages;
    for (std::size_t stage = 0; stage <= dopri5_tableau().end_stage; ++stage)
      of_stages.push_back(dopri5_tableau().dense_terms(stage));
    return of_stages;
  }();
  StagePlaces places{};
  const Tableau::Row& fractions = tableau_of(method).fractions;
  const double share = 1 / static_cast<double>(parts);
  for (std::size_t place = 0; place < widest_vector; ++place)
    places.fractions[place] = (static_cast<double>(part) + fractions[place]) * share;
  for (std::size_t stage = 0; stage < terms.size(); ++stage) {
    const std::vector<double>& own = terms[stage];
    for (std::size_t place = 0; place < widest_vector; ++place) {
      const double done = places.fractions[place];
      const double left = 1 - done;
      places.weights[stage * widest_vector + place] =
          done * (own[0] + left * (own[1] + done * (own[2] + left * (own[3] + done * own[4]))));
    }
  }
  return places;
}

/// Those of a part are at parts + part − 1.
std::vector<StagePlaces> list_stage_places(TangentMethod method) {
  std::vector<StagePlaces> list;
  for (std::size_t parts = 1; parts <= most_listed_parts; parts *= 2) {
    for (std::size_t part = 0; part < parts; ++part) list.push_back(find_stage_places(method, part, parts));
  }
  return list;
}

}  // namespace

const StagePlaces& stage_places(TangentMethod method, std::size_t part, std::size_t parts) {
  static const std::array lists{list_stage_places(TangentMethod::plain),
                                list_stage_places(TangentMethod::stiff)};
  if (parts <= most_listed_parts) return lists[static_cast<std::size_t>(method)][parts + part - 1];
  thread_local StagePlaces unlisted;
  return unlisted = find_stage_places(method, part, parts);
}

}  // namespace syncscape
