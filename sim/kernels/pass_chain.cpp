#include "sim/kernels/pass_chain.hpp"

namespace syncscape {

PassChain::Term PassChain::add(const Origin& origin) {
  origins_.push_back(origin);
  return static_cast<Term>(origins_.size() - 1);
}

PassChain::Term PassChain::make(Operation operation, Term a, std::optional<Term> b, std::optional<Term> c) {
  const Expression first = value_of(a);
  const Expression second = b ? value_of(*b) : 0;
  return adopt(pass().make(operation, first, second, c ? value_of(*c) : 0));
}

void PassChain::store(Address place, Term term, bool stays) {
  pass().store(place, value_of(term));
  Origin& origin = origins_[static_cast<std::size_t>(term)];
  if (stays && !origin.place) origin.place = place;
}

Expression PassChain::value_of(Term term) {
  Origin& origin = origins_[static_cast<std::size_t>(term)];
  if (origin.pass == passes_.size() - 1) return origin.value;
  if (origin.constant) return pass().constant(*origin.constant);
  if (origin.place) return pass().load(*origin.place);
  const Address place = room_;
  room_.offset += stride_;
  origin.place = place;
  passes_[origin.pass].store(place, origin.value);
  return pass().load(place);
}

}  // namespace syncscape
