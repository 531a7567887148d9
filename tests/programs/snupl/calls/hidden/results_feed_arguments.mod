module m;
function even(n: integer): boolean; begin return n / 2 * 2 = n end even;
procedure show(b: boolean); begin return end show;
begin
  show(even(ReadInt())) //~ tree (Call show#3 (Call:boolean even#1 (Call:integer ReadInt)))
end m.
