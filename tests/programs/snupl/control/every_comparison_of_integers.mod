module m;
procedure bit(b: boolean); begin if (b) then WriteInt(1) else WriteInt(0) end end bit;
procedure all(a, b: integer);
begin
  bit(a = b); bit(a # b); bit(a < b); bit(a <= b); bit(a > b); bit(a >= b); WriteLn()
end all;
begin
  all(-1, 1); //~ prints "011100\n"
  all(5, 5); //~ prints "100101\n"
  all(2147483647, -2147483648); //~ prints "010011\n"
  all(-2147483648, 1) //~ prints "011100\n"
end m.
