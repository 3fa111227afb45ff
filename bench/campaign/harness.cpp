// Drives the wrapper of verilator.js. Reads the sizes, a mask of the alarms, the patterns and the strikes.
#include <chrono>
#include <iostream>
#include <string>
#include <vector>

#include "Vstrikes.h"
#include "Vstrikes__Dpi.h"

using Inputs = std::remove_reference_t<decltype(Vstrikes::in)>;
using Outputs = std::remove_reference_t<decltype(Vstrikes::out)>;
constexpr size_t OUTPUT_WORDS = sizeof(Outputs) / 4;

template <class Wide> Wide packed(const std::string& bits) {
  Wide words{};
  for (size_t i = 0; i < bits.size(); i++) words[i / 32] |= uint32_t(bits[i] == '1') << i % 32;
  return words;
}

int flipflops;
Outputs alarms;
std::vector<Inputs> patterns;
std::vector<Outputs> goodOutputs;
std::vector<bool> goodState;

// A strike in cycle 0 is none, and records the good run.
std::pair<const char*, int> run(int site, int struck) {
  Vstrikes top;
  svSetScope(svGetScopeFromName("TOP.strikes"));
  for (int cycle = 1; cycle <= int(patterns.size()); cycle++) {
    top.in = patterns[cycle - 1];
    top.clock = 0;
    top.eval();
    if (cycle == struck) upset(site), top.eval();
    if (struck == 0) goodOutputs.push_back(top.out);
    uint32_t alarmed = 0, differs = 0;
    for (size_t word = 0; cycle >= struck && word < OUTPUT_WORDS; word++) {
      const uint32_t difference = top.out[word] ^ goodOutputs[cycle - 1][word];
      differs |= difference;
      alarmed |= difference & alarms[word];
    }
    if (differs) return {alarmed ? "flagged" : "silent", cycle};
    top.clock = 1;
    top.eval();
  }
  for (int bit = 0; bit < flipflops; bit++) {
    if (struck == 0) goodState.push_back(stored(bit));
    if (goodState[bit] != bool(stored(bit))) return {"latent", 0};
  }
  return {"masked", 0};
}

int main() {
  int cycles, count;
  std::string line;
  std::cin >> flipflops >> cycles >> count >> line;
  alarms = packed<Outputs>(line);
  while (cycles-- > 0 && std::cin >> line) patterns.push_back(packed<Inputs>(line.substr(1)));
  std::vector<std::pair<int, int>> strikes(count);
  for (auto& strike : strikes) std::cin >> strike.first >> strike.second;
  run(0, 0);
  const auto started = std::chrono::steady_clock::now();
  for (const auto& strike : strikes) {
    const auto outcome = run(strike.first, strike.second);
    // On a line of its own, whatever the design prints.
    std::cout << "\nstrike " << outcome.first << ' ' << outcome.second << '\n';
  }
  std::cout << "\nseconds " << std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count() << '\n';
}
