module m;
begin
  WriteLn("done") //~ error argument-count
end m.
