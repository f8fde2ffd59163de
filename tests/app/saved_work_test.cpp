// Saved work outlives the engine and the defaults that it began with.
#include <csignal>
#include <filesystem>

#include "app/store/frames.hpp"
#include "app/store/hdf5_result.hpp"
#include "app/store/work_folder.hpp"
#include "networks/loaded_network.hpp"
#include "support/field_codec.hpp"
#include "support/text.hpp"
#include "tests/app/process.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const std::string long_ring = R"(unit.model = "lorenz"
  coupling.strength = 2
  network = { generator = "ring", nodes = 30 }
  time = { duration = 6000, sample = 2, method = "rk4" }
  measure = { exponent = false, prediction = false }
  )";

const Words resuming_often{"run", "s.toml", "--resume", "--checkpoint", "0.02"};

void interrupt_at_checkpoint() {
  interrupt_when(resuming_often, SIGTERM, [] { return has_whole_file("s.h5.partial-0/checkpoints"); });
}

void edit_file(const std::string& path, std::string_view from, std::string_view to) {
  REQUIRE_THAT(read_file(path), mentions(std::string(from)));
  write_file(path, replace_all(read_file(path), from, to));
}

/// Replaces bytes by as many others in the frames of a file, and gives them sound checksums.
void edit_frames(const std::string& path, std::string_view from, std::string_view to) {
  REQUIRE_THAT(read_file(path), mentions(std::string(from)));
  std::string edited;
  read_frames(
      path, [](FrameKind /*kind*/) { return true; },
      [&](const Frame& frame) {
        const std::string content = replace_all(frame.content, from, to);
        edited += frame_header(frame.kind, content) + content;
      });
  write_file(path, edited);
}

}  // namespace

TEST_CASE("A job that another engine left under way is done again, with a note") {
  const ScratchFolder folder;
  REQUIRE(call({"run", write_file("s.toml", long_ring), "-o", "whole.h5"}).status == 0);
  interrupt_at_checkpoint();
  const std::string engine = Hdf5Result("whole.h5").attribute("engine");
  const std::string other(engine.size(), '9');
  edit_file("s.h5.partial-0/manifest.toml", engine, other);
  for (const char* file : {"s.h5.partial-0/log-0", "s.h5.partial-0/checkpoints/0-0-0-0"})
    edit_frames(file, engine, other);
  // A first sample that this engine would not take, and that only a run from the start replaces.
  const double first = Hdf5Result("whole.h5").numbers("error")[0];
  edit_frames("s.h5.partial-0/log-0", encode_fields(first), encode_fields(2 * first));

  CHECK_THAT(call(resuming_often).errors, mentions(other) && mentions("done again"));
  CHECK_THAT(differences("s.h5", "whole.h5"), Equals(Words{"notes"}));
}

TEST_CASE("A study keeps the defaults that it began with, but not a key that the user has removed") {
  const ScratchFolder folder;
  REQUIRE(call({"run", write_file("s.toml", long_ring + "initial.spread = 0.5"), "-o", "whole.h5"}).status ==
          0);
  interrupt_at_checkpoint();
  write_file("s.toml", long_ring);
  CHECK_THAT(call(resuming_often).errors, mentions("cannot be resumed, since initial.spread was 0.5"));

  // As if 0.5 had been the default then.
  edit_file("s.h5.partial-0/manifest.toml", R"([\\\"initial.spread\\\"], )", "");
  CHECK_THAT(call(resuming_often).errors,
             mentions("initial.spread keeps the value that this study began with, 0.5"));
  CHECK_THAT(differences("s.h5", "whole.h5"), Equals(Words{"notes"}));
  CHECK_THAT(call(resuming_often).errors, mentions("complete already"));
}

TEST_CASE("A designed network is saved as soon as it is found, and is never searched for again") {
  const ScratchFolder folder;
  const std::string designed = GENERATE(
      std::string("generator = 'annealed', nodes = 6, total_weight = 12"),
      std::string("generator = 'ring', nodes = 6, transform = { name = 'make_optimal', by = 'removal' }"));
  write_file("s.toml", replace_all(replace_all(long_ring, R"(generator = "ring", nodes = 30)", designed),
                                   "600", "2000"));
  interrupt_at_checkpoint();
  const std::string design = std::filesystem::directory_iterator("s.h5.partial-0/designs")->path();
  // A design that was made again would not have this mark.
  const Report found({"network", "s.toml"});
  const std::string name = found.text("0/network/design/0/name");
  const std::string marked = "@" + name.substr(1);
  edit_frames(design, "name" + std::string(1, static_cast<char>(name.size())) + name,
              "name" + std::string(1, static_cast<char>(name.size())) + marked);
  // Without its manifest the folder is that of a study that was interrupted while it was planned.
  if (GENERATE(false, true)) std::filesystem::remove("s.h5.partial-0/manifest.toml");

  REQUIRE(call(resuming_often).status == 0);
  CHECK(files_here() == Words{"s.h5", "s.toml"});
  const Report stored({"network", "s.h5"});
  CHECK(stored.text("0/network/design/0/name") == marked);
  CHECK(replace_all(stored.text("0"), marked, name) == found.text("0"));
}

}  // namespace syncscape
