// The spectra of a study's networks, each found once.
#pragma once

#include <map>
#include <mutex>

#include "networks/files/network_file.hpp"
#include "networks/spectrum.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

/// Of a network, and of what it was before its transforms. Either is missing if it could not be found.
struct Spectra {
  std::optional<Spectrum> own;
  std::optional<Spectrum> before;
  SelfChecks failed;  ///< why there is no own spectrum

  SYNCSCAPE_NAMED_FIELDS(own, before, failed)
};

/// Null if the network has no spectrum.
std::shared_ptr<const Spectrum> join_spectra(const LoadedNetwork& loaded, Spectra spectra);

/// Keeps spectra for as long as their network lives. Any thread may ask.
class SpectrumCache {
 public:
  Spectra operator()(const std::shared_ptr<const LoadedNetwork>& loaded);

  /// Takes spectra that were found elsewhere.
  void remember(const std::shared_ptr<const LoadedNetwork>& loaded, Spectra spectra);

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<Spectra> spectra;
  };
  Entry& entry_of(const std::shared_ptr<const LoadedNetwork>& loaded);

  std::mutex mutex_;
  std::map<std::weak_ptr<const LoadedNetwork>, Entry, std::owner_less<>> known_;
  std::size_t next_clearing_ = 0;
};

/// The witnesses of its own spectrum, whether that was found or not.
SelfChecks checks_of(const Spectra& spectra);

}  // namespace syncscape
