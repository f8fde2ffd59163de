#include "app/study/spectrum_cache.hpp"

namespace syncscape {

std::shared_ptr<const Spectrum> join_spectra(const LoadedNetwork& loaded, Spectra spectra) {
  if (!spectra.own) return nullptr;
  if (loaded.before)
    spectra.own->before =
        std::make_shared<const Untransformed>(Untransformed{loaded.before, std::move(spectra.before)});
  return std::make_shared<const Spectrum>(std::move(*spectra.own));
}

SpectrumCache::Entry& SpectrumCache::entry_of(const std::shared_ptr<const LoadedNetwork>& loaded) {
  const std::scoped_lock lock(mutex_);
  if (known_.size() >= next_clearing_) {
    std::erase_if(known_, [](const auto& entry) { return entry.first.expired(); });
    next_clearing_ = 2 * known_.size() + 16;
  }
  return known_[loaded];
}

void SpectrumCache::remember(const std::shared_ptr<const LoadedNetwork>& loaded, Spectra spectra) {
  Entry& entry = entry_of(loaded);
  const std::scoped_lock lock(entry.mutex);
  entry.spectra = std::move(spectra);
}

Spectra SpectrumCache::operator()(const std::shared_ptr<const LoadedNetwork>& loaded) {
  Entry& entry = entry_of(loaded);
  const std::scoped_lock finding(entry.mutex);
  if (entry.spectra) return *entry.spectra;
  Spectra found;
  found.own = laplacian_spectrum(loaded->network, largest_dense_block, &found.failed);
  if (found.own && loaded->before) found.before = laplacian_spectrum(*loaded->before);
  return entry.spectra.emplace(std::move(found));
}

SelfChecks checks_of(const Spectra& spectra) { return spectra.own ? spectra.own->checks : spectra.failed; }

}  // namespace syncscape
