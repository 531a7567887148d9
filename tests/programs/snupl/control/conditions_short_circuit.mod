module m;
function says(n: integer; b: boolean): boolean; begin WriteInt(n); return b end says;
begin
  if (says(1, false) && says(2, true)) then WriteChar('y') end; //~ prints "1"
  if (says(3, true) || says(4, true)) then WriteChar('y') end; //~ prints "3y"
  if (!(says(5, true) && says(6, false))) then WriteChar('y') end //~ prints "56y"
end m.
