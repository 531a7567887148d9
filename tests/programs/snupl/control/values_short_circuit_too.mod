module m;
var zero: integer; safe: boolean;
begin
  safe := (zero = 0) || (1 / zero > 0);
  if (safe) then WriteInt(1) end;
  safe := !safe && (1 / zero > 0);
  if (safe = false) then WriteInt(2) end //~ prints "12"
end m.
