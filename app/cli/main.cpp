#include <unistd.h>

#include <iostream>

#include "app/cli/commands.hpp"
#include "app/cli/signals.hpp"

int main(int count, char** arguments) {
  syncscape::let_writes_fail();
  return syncscape::run_command_line({arguments + 1, arguments + count},
                                     {std::cout, std::cerr, isatty(STDERR_FILENO) != 0});
}
