module m;
procedure first;
begin
  second() //~ error undeclared
end first;
procedure second; begin end second;
begin
end m.
