#include "app/store/disk.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

namespace syncscape {

namespace fs = std::filesystem;

void fail_to_write(const fs::path& path) {
  throw std::runtime_error(fmt::format(
      "cannot write '{}': {}\n  Make room on the disk, or store less with output.states or time.sample.",
      path.string(), errno != 0 ? std::generic_category().message(errno) : "the cause is unknown"));
}

InputError unwritable(const fs::path& path, std::string_view cause, const Place& named_at) {
  return {named_at, fmt::format("cannot write '{}': {}", path.string(), cause),
          "Name a file in a folder that exists and that you may write to, with -o FILE."};
}

Descriptor::Descriptor(const fs::path& path, int flags)
    : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}

Descriptor::~Descriptor() {
  const int cause = errno;
  if (number_ >= 0) ::close(number_);
  errno = cause;
}

bool Descriptor::close() { return ::close(std::exchange(number_, -1)) == 0 || errno == EINTR; }

std::size_t Descriptor::size() const {
  struct stat status{};
  return number_ >= 0 && fstat(number_, &status) == 0 ? status.st_size : 0;
}

bool Descriptor::write(std::string_view bytes) const {
  while (number_ >= 0 && !bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return number_ >= 0;
}

std::string Descriptor::read(std::size_t from, std::size_t count) const {
  const std::size_t whole = size();
  std::string bytes(std::min(count, whole - std::min(from, whole)), '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got = pread(number_, &bytes[done], bytes.size() - done, static_cast<off_t>(from + done));
    if (got < 0 && errno != EINTR)
      throw std::system_error(errno, std::generic_category(), "cannot read saved work");
    if (got == 0) bytes.resize(done);
    done += std::max<ssize_t>(got, 0);
  }
  return bytes;
}

bool sync_to_disk(const fs::path& path) {
  const Descriptor file(path, O_RDONLY);
  return file && fsync(file.number()) == 0;
}

void replace_file(const fs::path& path, std::initializer_list<std::string_view> content) {
  const fs::path next = path.string() + ".new";
  Descriptor file(next, O_WRONLY | O_CREAT | O_TRUNC);
  if (std::ranges::all_of(content, [&](std::string_view bytes) { return file.write(bytes); }) &&
      fsync(file.number()) == 0 && file.close() && std::rename(next.c_str(), path.c_str()) == 0) {
    return;
  }
  const int cause = errno;
  unlink(next.c_str());
  errno = cause;
  fail_to_write(path);
}

bool rename_if_free(const fs::path& from, const fs::path& to) {
#ifdef RENAME_NOREPLACE
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
#endif
  // Network file systems and glibc before 2.28 lack that call, and some file systems lack links too.
  if (link(from.c_str(), to.c_str()) == 0) {
    fs::remove(from);
    return true;
  }
  if (fs::exists(fs::symlink_status(to))) return false;
  fs::rename(from, to);
  return true;
}

namespace {

/// Does nothing if another program has just moved it.
void move_aside(const fs::path& path, std::ostream& messages) try {
  for (int number = 1;; ++number) {
    fs::path aside = path;
    aside.replace_extension(fmt::format("{}{}", number, path.extension().string()));
    if (!rename_if_free(path, aside)) continue;
    messages << fmt::format("The earlier {} is now {}.\n", path.string(), aside.string());
    return;
  }
} catch (const fs::filesystem_error& error) {
  if (error.code() != std::errc::no_such_file_or_directory) throw;
}

}  // namespace

void require_file_name(const fs::path& target, const Place& named_at) {
  std::error_code unknown;
  const fs::file_status status = fs::status(target, unknown);
  if (fs::is_directory(status) || !target.has_filename())
    throw unwritable(target, "it is a folder", named_at);
  if (fs::exists(status) && !fs::is_regular_file(status))
    throw unwritable(target, "it is not an ordinary file", named_at);
}

void publish(const fs::path& temporary, const fs::path& target, bool overwrite, std::ostream& messages) {
  if (!sync_to_disk(temporary)) fail_to_write(target);
  try {
    if (overwrite) fs::rename(temporary, target);
    while (!overwrite && !rename_if_free(temporary, target)) move_aside(target, messages);
  } catch (const std::system_error& error) {
    throw std::runtime_error(
        fmt::format("{}\n  The result is whole, in {}.", error.what(), temporary.string()));
  }
  // Some file systems cannot sync a folder, and there nothing more can be done.
  sync_to_disk(fs::absolute(target).parent_path());
}

}  // namespace syncscape
