#include "models/removable.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "models/common_zero.hpp"
#include "models/substitution.hpp"

namespace syncscape {
namespace {

std::vector<Term> joined(std::vector<Term> first, const std::vector<Term>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool has_variable_divisor(const Fraction& fraction) {
  return !std::ranges::all_of(fraction.below, &Term::is_constant);
}

/// Whether a logarithm lies a few operations down.
bool has_logarithm(Term term, int depth = 4) {
  if (term.operation() == Operation::log) return true;
  const std::size_t arguments = argument_count(term.operation());
  for (std::size_t k = 0; k < arguments && depth > 0 &&
                          (is_sum(term) || is_product(term) || term.operation() == Operation::negate);
       ++k) {
    if (has_logarithm(term.argument(k), depth - 1)) return true;
  }
  return false;
}

class SingularityRemover {
 public:
  explicit SingularityRemover(Changing& changing) : changing_(changing) {}

  std::optional<Term> operator()(Term term) {
    if (is_sum(term)) return of_sum(term);
    if (!is_product(term)) return std::nullopt;
    const Fraction fraction = as_fraction(term);
    std::optional<Term> mended = of_fraction(fraction, most_zeros);
    const Fraction whole = with_mended_parts_opened(fraction);
    // As in (1 − cos x) / x / x, a further factor can need the zero of a part that is mended already.
    if (!mended && needs_opening(fraction, whole)) mended = of_fraction(whole, most_zeros);
    if (mended) fractions_.emplace(mended->node, whole);
    if (!mended) mended = of_bracket(fraction);
    return mended ? mended : of_logarithms(fraction);
  }

 private:
  static constexpr int most_zeros = 3;  ///< in one product; each doubles its forms

  Fraction with_mended_parts_opened(const Fraction& fraction) const {
    Fraction whole{.is_negative = fraction.is_negative};
    for (const bool is_above : {true, false}) {
      for (const Term factor : is_above ? fraction.above : fraction.below) {
        const auto known = fractions_.find(factor.node);
        const bool is_opened = known != fractions_.end() && whole.above.size() + whole.below.size() < 24;
        const Fraction part = is_opened ? known->second : Fraction{{factor}};
        whole.above = joined(whole.above, is_above ? part.above : part.below);
        whole.below = joined(whole.below, is_above ? part.below : part.above);
        whole.is_negative = whole.is_negative != part.is_negative;
      }
    }
    return whole;
  }

  /// Whether a factor of the fraction itself is among those that a zero of the whole cancels.
  bool needs_opening(const Fraction& fraction, const Fraction& whole) {
    // A zero that holds only for some parameters gives way to one that always does.
    const bool is_conditional =
        std::ranges::any_of(fraction.above, [&](Term factor) { return conditional_.contains(factor.node); });
    if (whole.below.size() == fraction.below.size() || !(is_conditional || has_variable_divisor(fraction)))
      return false;
    Excerpt excerpt(joined(whole.above, whole.below));
    const auto found = cancel_common_zero(excerpt.copy_of(whole), excerpt, changing_);
    if (!found || found->depends_on_parameters) return false;
    const std::vector<Term> own = is_conditional ? joined(fraction.above, fraction.below) : fraction.below;
    return std::ranges::any_of(joined(found->vanishing.above, found->vanishing.below), [&](Term factor) {
      return std::ranges::count(own, excerpt.original_of(factor)) > 0;
    });
  }

  std::optional<Term> of_fraction(const Fraction& fraction, int zeros) {
    if (zeros == 0 || !has_variable_divisor(fraction)) return std::nullopt;
    Excerpt excerpt(joined(fraction.above, fraction.below));
    std::optional<Cancellation> found = cancel_common_zero(excerpt.copy_of(fraction), excerpt, changing_);
    if (!found) return std::nullopt;
    const auto mended = [&](Term copy) {
      const Term original = excerpt.original_of(copy);
      return of_fraction(as_fraction(original), zeros - 1).value_or(original);
    };
    const Term near = mended(found->reduced.value());
    if (!found->nearness) return near;
    found->rest.above.push_back(found->nearness->number(1));
    const Term rest = mended(found->rest.value());
    const Term far = rest * excerpt.original_of(found->vanishing.value());
    const Term either = choose(excerpt.original_of(*found->nearness), near, far);
    if (found->depends_on_parameters) conditional_.insert(either.node);
    return either;
  }

  /// A factor can cancel the poles of the terms in a bracket, as in x (1 + 1 / tanh x).
  std::optional<Term> of_bracket(const Fraction& fraction) {
    for (std::size_t k = 0; k < fraction.above.size(); ++k) {
      if (!is_sum(fraction.above[k])) continue;
      const std::vector<SignedTerm> terms = as_terms(fraction.above[k]);
      std::vector<Fraction> products;
      std::vector<std::optional<Term>> mended;
      for (const auto& [term, is_negative] : terms) {
        Fraction& product = products.emplace_back(as_fraction(term));
        const bool has_pole = std::ranges::any_of(product.below, std::ref(changing_));
        for (std::size_t other = 0; other < fraction.above.size(); ++other) {
          if (other != k) product.above.push_back(fraction.above[other]);
        }
        product.is_negative = product.is_negative != (is_negative != fraction.is_negative);
        mended.push_back(has_pole ? of_fraction(product, most_zeros) : std::nullopt);
      }
      if (std::ranges::none_of(mended, &std::optional<Term>::has_value)) continue;
      Term sum = fraction.above[k].number(0);
      for (std::size_t term = 0; term < terms.size(); ++term)
        sum = sum + mended[term].value_or(products[term].value());
      return Fraction{{sum}, fraction.below}.value();
    }
    return std::nullopt;
  }

  /// Two poles can cancel, as in 1 / tanh x − 1 / x. Over a common denominator that is 0/0.
  std::optional<Term> of_sum(Term sum) {
    if (!is_product(sum.argument(0)) || !is_product(sum.argument(1))) return std::nullopt;
    Fraction left = as_fraction(sum.argument(0));
    Fraction right = as_fraction(sum.argument(1));
    const auto has_pole = [&](const Fraction& side) {
      return std::ranges::any_of(side.below, std::ref(changing_));
    };
    if (!has_pole(left) || !has_pole(right)) return std::nullopt;
    Excerpt excerpt(joined(joined(left.above, left.below), joined(right.above, right.below)));
    left = excerpt.copy_of(left);
    right = excerpt.copy_of(right);
    const Term first = Fraction{joined(left.above, right.below), {}, left.is_negative}.value();
    const Term second = Fraction{joined(right.above, left.below), {}, right.is_negative}.value();
    const std::optional<Cancellation> found = cancel_common_zero(
        {{first.apply(sum.operation(), second.node)}, joined(left.below, right.below)}, excerpt, changing_);
    if (!found) return std::nullopt;
    const Term near = excerpt.original_of(found->reduced.value());
    return found->nearness ? choose(excerpt.original_of(*found->nearness), near, sum) : near;
  }

  /// In p log p the logarithm is taken at a tiny number in place of 0. The slope there is infinite, and a
  /// lone factor p becomes √p to say so.
  static std::optional<Term> of_logarithms(const Fraction& given) {
    if (std::ranges::none_of(given.above, [](Term factor) { return has_logarithm(factor); }))
      return std::nullopt;
    Excerpt excerpt(joined(given.above, given.below));
    Fraction fraction = excerpt.copy_of(given);
    ExpressionGraph& graph = *fraction.above[0].graph;
    Samples samples(graph);
    for (const Term p : std::vector(fraction.above)) {
      const Term tiny = p.number(1e-150);
      const auto size_at = [&](Term factor, double place) {
        return std::abs(Samples(samples, p, p.number(place)).value(factor, 0));
      };
      const auto grows_slowly = [&](Term factor) {
        return std::isinf(size_at(factor, 0)) && size_at(factor, 1e-150) < 1e3 * size_at(factor, 1e-75);
      };
      const auto is_finite = [&](Term factor) { return std::isfinite(size_at(factor, 0)); };
      if (p.is_constant() || std::ranges::none_of(fraction.above, grows_slowly) ||
          !std::ranges::all_of(fraction.below, is_finite))
        continue;
      const Term kept_from_zero = choose(p, p, tiny);
      Substitution keep_from_zero(graph, {&p.node, 1}, {&kept_from_zero.node, 1});
      const bool is_lone =
          std::ranges::count_if(fraction.above, [&](Term factor) { return size_at(factor, 0) == 0; }) == 1;
      for (Term& factor : fraction.above) {
        if (factor == p && is_lone) {
          factor = choose(p, p, p.apply(Operation::sqrt));
        } else if (grows_slowly(factor)) {
          factor.node = keep_from_zero(factor.node);
        }
      }
      return excerpt.original_of(fraction.value());
    }
    return std::nullopt;
  }

  Changing& changing_;
  std::map<Expression, Fraction> fractions_;  ///< what each mended product was
  std::set<Expression> conditional_;          ///< those whose zero depends on parameters
};

}  // namespace

void remove_singularities(ExpressionGraph& graph, std::span<Expression> results, Changing& changing) {
  rewrite(graph, results, SingularityRemover(changing));
}

}  // namespace syncscape
