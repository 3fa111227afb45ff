-- Prints the outputs, through a reset that no clock edge sees.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity pacer_tb is
end entity;

architecture test of pacer_tb is
  signal clk, rst_n : std_logic := '0';
  signal flag : std_logic_vector(0 downto 0) := "1";
  signal count : unsigned(4 downto 0);
  signal flags : std_logic_vector(1 to 3);
  signal phase : unsigned(3 downto 1);
begin
  dut : entity work.pacer generic map (BITS => 5) port map (clk, rst_n, flag, count, flags, phase);
  process begin
    for cycle in 0 to 60 loop
      wait for 2 ns; rst_n <= '0' when cycle < 3 or cycle = 30 else '1';
      wait for 1 ns; rst_n <= '0' when cycle < 3 else '1';
      flag <= "1" when cycle mod 7 < 3 else "0";
      wait for 2 ns; clk <= '1';
      wait for 5 ns; clk <= '0';
      if cycle > 4 then report to_string(count) & " " & to_string(flags) & " " & to_string(phase); end if;
    end loop;
    assert count = 11 report "the count is " & to_string(count) severity failure;
    report "PASS";
    wait;
  end process;
end architecture;
