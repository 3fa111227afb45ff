-- Counts the ticks of a divider, and shifts in a flag at each.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity divider is
  generic (RATIO : positive);
  port (clk, rst_n : in std_logic; tick : out std_logic; phase : out unsigned(3 downto 1));
end entity;

architecture rtl of divider is
  signal left : unsigned(2 downto 0);
begin
  process (clk, rst_n) begin
    if rst_n = '0' then left <= (others => '0');
    elsif rising_edge(clk) then
      if left = 0 then left <= to_unsigned(RATIO - 1, 3); else left <= left - 1; end if;
    end if;
  end process;
  tick <= '1' when left = 0 else '0';
  phase <= left;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity pacer is
  generic (BITS : positive := 3; DOWN : boolean := false);
  port (
    clk, rst_n : in std_logic;
    flag       : in std_logic_vector(0 downto 0);  -- one bit (yet a vector); kept so
    count      : out unsigned(BITS - 1 downto 0);
    flags      : out std_logic_vector(1 to 3);
    phase      : out unsigned(3 downto 1);
    enable     : in std_logic := '1');  -- the test bench leaves it open
end entity;

architecture rtl of pacer is
  constant RATIO : positive := BITS - 2;
  signal tick : std_logic;
begin
  slow : entity work.divider generic map (RATIO => RATIO) port map (clk => clk, rst_n => rst_n, tick => tick, phase => phase);
  process (clk, rst_n) begin
    if rst_n = '0' then count <= (others => '0');
    elsif rising_edge(clk) then
      if tick = '1' and DOWN then count <= count - 1; elsif tick = '1' then count <= count + 1; end if;
    end if;
  end process;
  process (clk) begin
    if falling_edge(clk) then
      if tick = '1' and enable = '1' then flags <= flags(2 to 3) & flag; end if;
    end if;
  end process;
end architecture;
