// How the states of a batch of runs lie in memory: [component][node][lane], a lane being one run.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <vector>

namespace syncscape {

class Archive;

inline constexpr std::size_t max_lanes = 32;
inline constexpr std::size_t widest_vector = 8;

/// One value a lane, repeated to fill the array. Element i of a component belongs with entry i mod 32.
struct alignas(64) LaneValues : std::array<double, max_lanes> {
  /// Copies the first `lanes` entries over the rest.
  void repeat(std::size_t lanes) {
    if (lanes == 1) return fill(front());
    for (std::size_t i = lanes; i < max_lanes; ++i) (*this)[i] = (*this)[i - lanes];
  }

  /// Sets one lane's value in all its places.
  void set(std::size_t lanes, std::size_t lane, double value) {
    for (std::size_t i = lane; i < max_lanes; i += lanes) (*this)[i] = value;
  }
};

template <class Value>
struct AlignedAllocator {
  using value_type = Value;  // NOLINT(readability-identifier-naming): the standard's name
  static constexpr std::align_val_t alignment{64};

  AlignedAllocator() = default;
  template <class Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}
  Value* allocate(std::size_t count) {
    return static_cast<Value*>(::operator new(count * sizeof(Value), alignment));
  }
  void deallocate(Value* values, std::size_t /*count*/) { ::operator delete(values, alignment); }
  bool operator==(const AlignedAllocator&) const = default;
};

using Buffer = std::vector<double, AlignedAllocator<double>>;

struct Layout {
  std::size_t components;
  std::size_t nodes;
  std::size_t lanes;  ///< 1, 8, 16 or 32, or for one node also 4. With one lane, vectors run across nodes.

  /// From one component to the next. Padding may hold anything, and no result depends on it.
  std::size_t stride() const { return (nodes * lanes + widest_vector - 1) / widest_vector * widest_vector; }
  std::size_t size() const { return components * stride(); }
  std::size_t index(std::size_t component, std::size_t node, std::size_t lane) const {
    return component * stride() + node * lanes + lane;
  }
  /// Has room for the coupling kernel to read one vector past the end.
  Buffer buffer() const { return Buffer(size() + widest_vector); }
};

/// The narrowest layout that holds `runs` ≤ 32 runs.
std::size_t lanes_for(std::size_t runs);

/// A run's own state is [node][component].
void read_lane(const Layout& layout, std::size_t lane, const Buffer& batch, std::span<double> state);
void write_lane(const Layout& layout, std::size_t lane, std::span<const double> state, Buffer& batch);

/// Saves or restores one lane's values in a form that does not depend on the layout.
struct LaneArchive {
  Archive& io;
  const Layout& layout;
  std::size_t lane;

  void operator()(auto&... values) { (transfer(values), ...); }
  void transfer(LaneValues& values);
  void transfer(std::vector<LaneValues>& values);
  /// It is a whole batch, or empty.
  void transfer(Buffer& batch);
};

/// While it lives, this thread treats subnormal numbers as 0. They are a hundred times slower than others,
/// and every decaying tangent meets them.
class FlushSubnormals {
 public:
  FlushSubnormals();
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals();

 private:
  [[maybe_unused]] std::uint32_t saved_ = 0;
};

}  // namespace syncscape
