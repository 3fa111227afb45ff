library ieee;
use ieee.std_logic_1164.all;

entity latch is
  port (clk, d : in std_logic; q : out std_logic);
end;

architecture rtl of latch is
begin
  q <= d when clk = '0';
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity counter is
  generic (STEP : natural);
  port (clk, rst_n, en : in std_logic; count : out unsigned(3 downto 0));
end;

architecture rtl of counter is
  signal value : unsigned(3 downto 0);
begin
  process (clk, rst_n) begin
    if rst_n = '0' then value <= "1001";
    elsif rising_edge(clk) then
      if en = '1' then value <= value + STEP; end if;
    end if;
  end process;
  count <= value;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity unit is
  generic (STEP : natural := 1);
  port (
    clk, rst_n : in std_logic;
    a, b : in signed(3 downto 0);
    op : in std_logic_vector(3 downto 1);
    result : out signed(3 downto 0);
    count, gated, word, entry : out unsigned(3 downto 0);
    done : out std_logic);
end;

architecture rtl of unit is
  type state_type is (idle, busy, finished);
  type words is array (0 to 3) of unsigned(3 downto 0);
  constant table : words := (x"3", x"a", x"5", x"e");
  signal state : state_type := busy;
  signal ram : words := (x"1", x"2", x"4", x"8");
  signal divisor : signed(3 downto 0);
  signal reg, slow_clk : std_logic;
begin
  divisor <= b(3 downto 1) & '1';
  with op select result <=
    a / divisor when "000",
    a mod divisor when "001",
    a rem divisor when "010",
    abs a when "011",
    shift_right(a, to_integer(unsigned(b(1 downto 0)))) when "100",
    a(2 downto 0) & a(3) when "101",
    signed(resize(unsigned(a * b), 4)) when others;

  process (clk) begin
    if clk'event and clk = '1' then
      case state is
        when idle => if a < b then state <= busy; end if;
        when busy => state <= finished;
        when others => state <= idle;
      end case;
      if op(1) = '1' then ram(to_integer(unsigned(a(1 downto 0)))) <= unsigned(b); end if;
    end if;
  end process;
  done <= '1' when state = finished else '0';
  word <= ram(to_integer(unsigned(b(1 downto 0))));
  entry <= table(to_integer(unsigned(a(3 downto 2))));

  gate : entity work.latch port map (clk, op(2), reg);
  slow_clk <= clk and reg;
  fast : entity work.counter generic map (STEP) port map (clk, rst_n, op(3), count);
  slow : entity work.counter generic map (1) port map (slow_clk, rst_n, '1', gated);
end;
