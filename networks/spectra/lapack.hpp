// LAPACKE, with the complex numbers of C++.
#pragma once

#include <complex>
#include <functional>

// NOLINTBEGIN(readability-identifier-naming): LAPACKE asks for these names.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
// NOLINTEND(readability-identifier-naming)
#include <lapacke.h>

namespace syncscape {

/// Every call goes through this, so that threads change no result. It throws unless the routine returns 0.
void call_lapack(const std::function<lapack_int()>& routine);

}  // namespace syncscape
