// Runs a compiled program over one block. Part of kernels.cpp.
//
// Highway's own functions give numbers outside their domain, so the elementary functions are SLEEF's, in the
// variants whose result for one lane does not depend on the others.

#undef SYNCSCAPE_SLEEF
#undef SYNCSCAPE_UNARY
#undef SYNCSCAPE_BINARY
#undef SYNCSCAPE_ANGULAR
#undef SYNCSCAPE_ANGULAR_ENTRY
#if HWY_TARGET == HWY_AVX3 && defined(SYNCSCAPE_SLEEF_LACKS_FINZ)
#define SYNCSCAPE_SLEEF(function) Sleef_##function##d8_u10avx512f
#elif HWY_TARGET == HWY_AVX2 && defined(SYNCSCAPE_SLEEF_LACKS_FINZ)
#define SYNCSCAPE_SLEEF(function) Sleef_##function##d4_u10avx2
#elif HWY_TARGET == HWY_AVX3
#define SYNCSCAPE_SLEEF(function) Sleef_finz_##function##d8_u10avx512f
#elif HWY_TARGET == HWY_AVX2
#define SYNCSCAPE_SLEEF(function) Sleef_finz_##function##d4_u10avx2
#endif

#ifdef SYNCSCAPE_SLEEF
// SLEEF's header declares these only when the whole file is compiled for their instruction set.
using Raw = decltype(Vector::raw);
#define SYNCSCAPE_UNARY(function)                \
  extern "C" Raw SYNCSCAPE_SLEEF(function)(Raw); \
  HWY_INLINE Vector vector_##function(Vector a) { return Vector{SYNCSCAPE_SLEEF(function)(a.raw)}; }
#define SYNCSCAPE_BINARY(function)                          \
  extern "C" Raw SYNCSCAPE_SLEEF(function)(Raw, Raw);       \
  HWY_INLINE Vector vector_##function(Vector a, Vector b) { \
    return Vector{SYNCSCAPE_SLEEF(function)(a.raw, b.raw)}; \
  }
#else
HWY_INLINE Vector lane_by_lane(double (*function)(double, double), Vector a, Vector b) {
  HWY_ALIGN std::array<double, width> first{};
  HWY_ALIGN std::array<double, width> second{};
  store(a, first.data());
  store(b, second.data());
  for (std::size_t i = 0; i < width; ++i) first[i] = function(first[i], second[i]);
  return load(first.data());
}
#define SYNCSCAPE_UNARY(function)                                                 \
  HWY_INLINE Vector vector_##function(Vector a) {                                 \
    return lane_by_lane([](double x, double) { return std::function(x); }, a, a); \
  }
#define SYNCSCAPE_BINARY(function)                                                     \
  HWY_INLINE Vector vector_##function(Vector a, Vector b) {                            \
    return lane_by_lane([](double x, double y) { return std::function(x, y); }, a, b); \
  }
#endif

#if defined(SYNCSCAPE_SLEEF) && defined(SYNCSCAPE_SLEEF_LACKS_FINZ)
// Later releases have only the plain variants. Their sin, cos and tan reduce all angles in another way if one
// of them reaches 15, so then each lane is computed in a vector of its own.
#define SYNCSCAPE_ANGULAR_ENTRY(function) independent_##function
#define SYNCSCAPE_ANGULAR(function)                                                                         \
  extern "C" Raw SYNCSCAPE_SLEEF(function)(Raw);                                                            \
  inline Raw independent_##function(Raw angles) {                                                           \
    const hwy::HWY_NAMESPACE::DFromV<Vector> lanes;                                                         \
    if (AllTrue(lanes, Abs(Vector{angles}) < Set(lanes, 15))) return SYNCSCAPE_SLEEF(function)(angles);     \
    HWY_ALIGN std::array<double, width> values{};                                                           \
    store(Vector{angles}, values.data());                                                                   \
    for (double& value : values) value = GetLane(Vector{SYNCSCAPE_SLEEF(function)(Set(lanes, value).raw)}); \
    return load(values.data()).raw;                                                                         \
  }                                                                                                         \
  HWY_INLINE Vector vector_##function(Vector a) { return Vector{independent_##function(a.raw)}; }
#else
#define SYNCSCAPE_ANGULAR_ENTRY(function) SYNCSCAPE_SLEEF(function)
#define SYNCSCAPE_ANGULAR(function) SYNCSCAPE_UNARY(function)
#endif

SYNCSCAPE_UNARY(exp)
SYNCSCAPE_UNARY(log)
SYNCSCAPE_ANGULAR(sin)
SYNCSCAPE_ANGULAR(cos)
SYNCSCAPE_ANGULAR(tan)
SYNCSCAPE_UNARY(asin)
SYNCSCAPE_UNARY(acos)
SYNCSCAPE_UNARY(atan)
SYNCSCAPE_UNARY(sinh)
SYNCSCAPE_UNARY(cosh)
SYNCSCAPE_UNARY(tanh)
SYNCSCAPE_UNARY(expm1)
SYNCSCAPE_UNARY(log1p)
SYNCSCAPE_UNARY(erf)
SYNCSCAPE_BINARY(pow)
SYNCSCAPE_BINARY(atan2)

#ifdef SYNCSCAPE_SLEEF
inline std::uintptr_t function_address(Operation operation) {
  const auto address = [](auto* function) { return reinterpret_cast<std::uintptr_t>(function); };
  switch (operation) {
    case Operation::exp: return address(SYNCSCAPE_SLEEF(exp));
    case Operation::log: return address(SYNCSCAPE_SLEEF(log));
    case Operation::sin: return address(SYNCSCAPE_ANGULAR_ENTRY(sin));
    case Operation::cos: return address(SYNCSCAPE_ANGULAR_ENTRY(cos));
    case Operation::tan: return address(SYNCSCAPE_ANGULAR_ENTRY(tan));
    case Operation::asin: return address(SYNCSCAPE_SLEEF(asin));
    case Operation::acos: return address(SYNCSCAPE_SLEEF(acos));
    case Operation::atan: return address(SYNCSCAPE_SLEEF(atan));
    case Operation::sinh: return address(SYNCSCAPE_SLEEF(sinh));
    case Operation::cosh: return address(SYNCSCAPE_SLEEF(cosh));
    case Operation::tanh: return address(SYNCSCAPE_SLEEF(tanh));
    case Operation::expm1: return address(SYNCSCAPE_SLEEF(expm1));
    case Operation::log1p: return address(SYNCSCAPE_SLEEF(log1p));
    case Operation::erf: return address(SYNCSCAPE_SLEEF(erf));
    case Operation::power: return address(SYNCSCAPE_SLEEF(pow));
    case Operation::atan2: return address(SYNCSCAPE_SLEEF(atan2));
    default: return 0;
  }
}
constexpr std::size_t machine_width = width;
#else
constexpr std::uintptr_t (*function_address)(Operation) = nullptr;
constexpr std::size_t machine_width = 0;
#endif

HWY_INLINE Vector keep_nan(Vector result, Vector a, Vector b) {
  return hn::IfThenElse(hn::Or(hn::IsNaN(a), hn::IsNaN(b)), a + b, result);
}

template <Operation operation>
HWY_INLINE Vector compute(Vector a, Vector b, Vector c) {
  using enum Operation;
  switch (operation) {
    case negate: return hn::Neg(a);
    case abs: return hn::Abs(a);
    case floor: return hn::Floor(a);
    case sqrt: return hn::Sqrt(a);
    case exp: return vector_exp(a);
    case log: return vector_log(a);
    case sin: return vector_sin(a);
    case cos: return vector_cos(a);
    case tan: return vector_tan(a);
    case asin: return vector_asin(a);
    case acos: return vector_acos(a);
    case atan: return vector_atan(a);
    case sinh: return vector_sinh(a);
    case cosh: return vector_cosh(a);
    case tanh: return vector_tanh(a);
    case expm1: return vector_expm1(a);
    case log1p: return vector_log1p(a);
    case erf: return vector_erf(a);
    case add: return a + b;
    case subtract: return a - b;
    case multiply: return a * b;
    case divide: return a / b;
    case power: return keep_nan(vector_pow(a, b), a, b);
    case atan2: return vector_atan2(a, b);
    case min: return keep_nan(hn::Min(a, b), a, b);
    case max: return keep_nan(hn::Max(a, b), a, b);
    case less: return keep_nan(hn::IfThenElseZero(a < b, all(1)), a, b);
    case less_equal: return keep_nan(hn::IfThenElseZero(a <= b, all(1)), a, b);
    case select: return keep_nan(hn::IfThenElse(a == all(0), c, b), a, a);
    case multiply_add: return hn::MulAdd(a, b, c);
    case multiply_subtract: return hn::MulSub(a, b, c);
    case subtract_product: return hn::NegMulAdd(a, b, c);
    default: return a;
  }
}

template <Operation operation>
HWY_INLINE void execute(const Instruction& instruction, const Operand* slots, std::size_t begin,
                        std::size_t count) {
  const auto start = [&](std::uint32_t slot) { return slots[slot].data + (begin & slots[slot].block_mask); };
  const auto [first, second, third] = instruction.arguments;
  double* result = start(instruction.result);
  const double* a = start(first);
  const double* b = operation < Operation::add ? a : start(second);
  const double* c = operation < Operation::select ? a : start(third);
  const std::size_t a_step = slots[first].step;
  const std::size_t b_step = operation < Operation::add ? a_step : slots[second].step;
  const std::size_t c_step = operation < Operation::select ? a_step : slots[third].step;
  for (; count >= max_lanes; count -= max_lanes, result += max_lanes, a += a_step, b += b_step, c += c_step) {
    for (std::size_t i = 0; i < max_lanes; i += width) {
      store(compute<operation>(load(a + i), load(b + i), load(c + i)), result + i);
    }
  }
  for (std::size_t i = 0; i < count; i += width) {
    store(compute<operation>(load(a + i), load(b + i), load(c + i)), result + i);
  }
}

/// For the first 32 elements or fewer, where all operands are alike. A small system's time goes into
/// decoding.
template <Operation operation, std::size_t count>
HWY_INLINE void execute_short(const Instruction& instruction, const Operand* slots) {
  const auto [first, second, third] = instruction.arguments;
  double* result = slots[instruction.result].data;
  const double* a = slots[first].data;
  const double* b = operation < Operation::add ? a : slots[second].data;
  const double* c = operation < Operation::select ? a : slots[third].data;
  for (std::size_t i = 0; i < count; i += width) {
    store(compute<operation>(load(a + i), load(b + i), load(c + i)), result + i);
  }
}

/// `short_count` is 0 for the general case. The compiler turns the chain of comparisons into one jump.
template <std::size_t short_count, std::size_t... codes>
HWY_NOINLINE void run_instructions(std::span<const Instruction> program, const Operand* slots,
                                   std::size_t begin, std::size_t count,
                                   std::index_sequence<codes...> /*all*/) {
  for (const Instruction& instruction : program) {
    const auto code = static_cast<std::size_t>(instruction.operation);
    if constexpr (short_count == 0) {
      static_cast<void>(
          ((code == codes && (execute<Operation{codes}>(instruction, slots, begin, count), true)) || ...));
    } else {
      static_cast<void>(
          ((code == codes && (execute_short<Operation{codes}, short_count>(instruction, slots), true)) ||
           ...));
    }
  }
}

inline void run_program(std::span<const Instruction> program, const Operand* slots, std::size_t begin,
                        std::size_t end) {
  constexpr auto codes =
      std::make_index_sequence<static_cast<std::size_t>(Operation::subtract_product) + 1>();
  switch (begin == 0 ? end : 0) {
    case 8: return run_instructions<8>(program, slots, 0, 0, codes);
    case 16: return run_instructions<16>(program, slots, 0, 0, codes);
    case max_lanes: return run_instructions<max_lanes>(program, slots, 0, 0, codes);
    default: return run_instructions<0>(program, slots, begin, end - begin, codes);
  }
}
