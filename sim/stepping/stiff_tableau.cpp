// A method for linear equations, of order 5 in 8 stages, that is stable 3.6 times as far along the negative
// axis as dopri5. It comes from a numerical search, with these conditions:
//
// - The conditions of order 5 for v' = A(t) v hold, and those of order 4 for the estimate.
// - The stability polynomial is e^z up to z^5, plus 0.784 z^6/6! + 0.376 z^7/7! + 0.0804 z^8/8!. Its size
// stays
//   below 0.7 from z = −0.5 to −12, in a strip of half-width 1.
// - Like that of dopri5, the estimate begins with 0.0008 z^5. Along that axis it exceeds the true error.
//
// Among such methods, it has small errors of order 6 and little loss of order on a stiff variable that
// follows the others. The very short first stage serves the latter.
#include "sim/stepping/tableau.hpp"

namespace syncscape {

const Tableau& stiff_tableau() {
  static const Tableau tableau{
      .order = 5,
      .stable_reach = 12,
      .end_stage = 8,
      .fractions = {0.0, 0.005, 0.10178702567890652, 0.3997856240113935, 0.6261757016762107,
                    0.6759680200478559, 0.8655853475824535, 1.0, 1.0},
      .weights = {{},
                  {0.005},
                  {-0.9292922284686852, 1.0310792541475917},
                  {1.0307399362889136, -1.4899734801673417, 0.8590191678898216},
                  {-0.788212691572041, 1.0332443735852737, -0.12927179258977017, 0.5104158122527482},
                  {1.7267849927250738, -1.147835148212546, -0.4451276093584298, 0.26546843399014763,
                   0.27667735090361034},
                  {-1.2677598073160516, 0.9495263219679035, 0.5579469154709834, 0.3944869117584996,
                   0.018656361430653263, 0.21272864427046537},
                  {-0.6717869761592916, 0.18699872849969068, 1.0753244596137603, -0.21505692847419877,
                   -0.06156637968522595, 0.42069363926497977, 0.2653934569402856},
                  {0.026323174246742072, -0.034151796393007035, 0.25672429801711694, 0.28312311585192684,
                   0.04296911562650176, 0.21901815680746634, 0.14952549217580227, 0.0564684436674508}},
      .errors = {{-0.3375728252101273, 0.4310350561238651, -0.15990278826479717, 0.18352862125110214,
                  -0.2944016079229524, 0.12775373759466732, 0.08050732795597502, -0.030947521527732714}}};
  return tableau;
}

}  // namespace syncscape
