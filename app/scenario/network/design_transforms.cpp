#include "app/scenario/network/design_transforms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/scenario/keys.hpp"
#include "networks/components.hpp"
#include "networks/design/complement.hpp"
#include "networks/design/make_optimal.hpp"
#include "networks/generators/generators.hpp"
#include "networks/transforms.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

void limit_all_pairs(const TransformCall& call, std::string_view remedy) {
  call.limit(call.network.nodes(), static_cast<std::size_t>(std::sqrt(most_links)), "node", remedy);
}

Network apply_complement(const TransformCall& call, DesignStep& step) {
  require_known_keys(call.keys, call.name, {"name", "alpha"});
  const double alpha = call.number("alpha", 1, -1e100, 1e100);
  if (alpha != 0) limit_all_pairs(call, "The complement links nearly all pairs, so take a smaller network.");
  const double least_alpha = mean_input(call.network) / static_cast<double>(call.network.nodes() - 1);
  if (alpha <= least_alpha) {
    step.note = fmt::format(
        "The complement has no positive total weight unless alpha is above m / (n (n - 1)) = {:.4g}.",
        least_alpha);
  }
  return complement(call.network, alpha);
}

std::string describe_splitting(const PerturbationLaw& law) {
  const std::string measured = std::isnan(law.exponent)
                                   ? "Rounding hides the exponent."
                                   : fmt::format("The measured exponent is {:.3f}.", law.exponent);
  const std::string eigenvalue = complex_text(law.eigenvalue.real(), law.eigenvalue.imag(), 4);
  return fmt::format(
      "Before the perturbation, the eigenvalue {} has multiplicity {}. The trace condition {} as δ^(1/{}). "
      "{}",
      eigenvalue, law.multiplicity, law.coefficient > 0 ? "holds, so it moves" : "fails, so it need not move",
      law.multiplicity, measured);
}

Network apply_perturb(const TransformCall& call, DesignStep& step) {
  require_known_keys(call.keys, call.name, {"name", "delta", "pairs"});
  const double delta = call.number("delta", 1e-3, -1e100, 1e100);
  const Value* pairs = find_entry(call.keys, "pairs");
  const bool all_pairs = pairs == nullptr || read_text(*pairs, "pairs") == "all";
  if (!all_pairs && read_text(*pairs, "pairs") != "linked")
    refuse(*pairs, "pairs", R"("all" or "linked")", "Choose one of those.");
  if (all_pairs) limit_all_pairs(call, R"(Set pairs = "linked" to perturb only the links that it has.)");
  const Network direction =
      random_direction(all_pairs ? complete_network(call.network.nodes()) : call.network, call.seed());
  step.perturbation = measure_perturbation(call.network, direction);
  step.note = step.perturbation ? describe_splitting(*step.perturbation)
                                : fmt::format(
                                      "The law of the perturbation was not measured: that needs an exact "
                                      "spectrum that is not all 0, and at most {} nodes.",
                                      largest_exact_block);
  return perturbed(call.network, direction, delta);
}

Means read_means(const TransformCall& call) {
  const Value* by = find_entry(call.keys, "by");
  if (by == nullptr || read_text(*by, "by") == "removal") return Means::removal;
  if (read_text(*by, "by") == "negative") return Means::negative;
  if (read_text(*by, "by") == "weights") return Means::weights;
  refuse(*by, "by", R"("removal", "negative" or "weights")", "Choose one of those.");
}

std::string describe_changes(const Network& network, std::span<const LinkChange> changes, Means means) {
  constexpr std::size_t most_listed = 12;
  const std::string listed = first_few(changes.size(), most_listed, [&](std::size_t k) {
    const LinkChange& change = changes[k];
    return fmt::format("{} → {}{}", node_name(network, change.source), node_name(network, change.target),
                       means == Means::weights ? fmt::format(" (to {:.4g})", change.after) : "");
  });
  const char* verb = means == Means::removal ? "Removed" : means == Means::negative ? "Added" : "Scaled";
  return fmt::format("{} {}: {}{}.", verb,
                     counted(changes.size(), means == Means::negative ? "negative link" : "link"), listed,
                     changes.size() > most_listed ? " (syncscape network --json lists all)" : "");
}

const char* describe_confirmation(Confirmation confirmation) {
  if (confirmation == Confirmation::exact) return "Exact arithmetic confirms that the result is optimal.";
  return confirmation == Confirmation::to_rounding
             ? "The result is optimal to within rounding; its weights are too long for exact arithmetic."
             : "The result is optimal by construction, but has no exact spectrum to confirm that.";
}

/// Removal never fails on equal weights if some node reaches all others.
std::string describe_failure(const Network& network, Means means, const std::string& obstacle) {
  const char* way = means == Means::removal    ? "removing links"
                    : means == Means::negative ? "adding negative links"
                                               : "scaling inputs";
  const char* advice = "";
  if (std::ranges::count_if(strong_components(network).list, &Component::is_source) > 1) {
    if (network.links() > 0) advice = " Put largest_component before make_optimal.";
  } else if (!all_weights_are(network, network.weights.front())) {
    advice =
        R"( With equal weights, by = "removal" always finds a way; for a file, set network.weight = false.)";
  } else if (means != Means::removal && network.weights.front() > 0) {
    advice = R"( On this network, by = "removal" will find a way.)";
  }
  return fmt::format("The network was not made optimal by {}, and is unchanged: {}.{}", way, obstacle,
                     advice);
}

Network apply_make_optimal(const TransformCall& call, DesignStep& step) {
  require_known_keys(call.keys, call.name, {"name", "by"});
  const Means means = read_means(call);
  Optimized result = make_optimal(call.network, means, call.seed());
  step.succeeded = result.confirmation >= Confirmation::to_rounding;
  step.proven = result.is_final;
  if (!result.network) {
    step.changes.emplace();
    step.note = describe_failure(call.network, means, result.obstacle);
    return call.network;
  }
  step.changes = changed_links(call.network, *result.network);
  step.note = step.changes->empty()
                  ? "The network is optimal as it is."
                  : fmt::format("{} {} {}", describe_changes(call.network, *step.changes, means),
                                describe_confirmation(result.confirmation),
                                result.is_final ? "No fewer changes would do." : "Fewer changes might do.");
  return std::move(*result.network);
}

}  // namespace

double TransformCall::number(std::string_view key, double fallback, double least, double most) const {
  const Value* given = find_entry(keys, key);
  if (given == nullptr) return fallback;
  const double value = read_number(*given, key);
  if (value < least || value > most)
    refuse(*given, key, fmt::format("from {:g} to {:g}", least, most), "Choose a number in that range.");
  return value;
}

void TransformCall::limit(std::size_t count, std::size_t most, std::string_view noun,
                          std::string_view remedy) const {
  if (count <= most) return;
  throw InputError(
      place, fmt::format("the network has {}, and the limit for {} is {}", counted(count, noun), name, most),
      remedy);
}

std::span<const DesignTransform> design_transforms() {
  static constexpr std::array methods{DesignTransform{"complement", apply_complement},
                                      DesignTransform{"perturb", apply_perturb},
                                      DesignTransform{"make_optimal", apply_make_optimal},
                                      DesignTransform{"negative_directed", apply_negative_directed},
                                      DesignTransform{"negative_degree", apply_negative_degree},
                                      DesignTransform{"negative_eigenvector", apply_negative_eigenvector}};
  return methods;
}

const DesignTransform* find_design_transform(std::string_view name) {
  const std::span<const DesignTransform> methods = design_transforms();
  const auto found = std::ranges::find(methods, name, &DesignTransform::name);
  return found == methods.end() ? nullptr : &*found;
}

}  // namespace syncscape
