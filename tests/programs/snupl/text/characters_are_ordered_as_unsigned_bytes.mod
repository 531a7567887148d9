module m;
procedure bit(b: boolean); begin if (b) then WriteInt(1) else WriteInt(0) end end bit;
procedure all(a, b: char);
begin
  bit(a = b); bit(a # b); bit(a < b); bit(a <= b); bit(a > b); bit(a >= b); WriteLn()
end all;
begin
  all('A', 'a'); //~ prints "011100\n"
  all('é', 'z'); //~ prints "010011\n"
  all('ÿ', 'ÿ') //~ prints "100101\n"
end m.
