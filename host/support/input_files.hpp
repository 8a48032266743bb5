// A record of the input files that the program has read, which the ranks of an MPI job compare.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace weibullkit {

/// A 64-bit fingerprint (FNV-1a), which tells accidental differences and nothing more.
class Digest {
 public:
  void add(std::string_view bytes);
  void add(const std::vector<double>& numbers);
  std::string text() const;

 private:
  std::uint64_t state_ = 0xCBF29CE484222325;
};

struct InputFile {
  std::string name;
  std::string digest;  // Of its contents; for a folder, of the names and contents of all that is in it.
};

/// Nothing is recorded before this call, since a program that uses the library may read other files on each
/// rank.
void start_noting_input_files();
/// Any thread may call it.
void note_input_file(const std::filesystem::path& path);
/// Ends the record, and returns it in the order of the digests: ranks may keep a file in different places.
std::vector<InputFile> take_input_files();

}  // namespace weibullkit
