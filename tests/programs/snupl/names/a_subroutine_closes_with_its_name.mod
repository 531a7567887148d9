module m;
procedure p;
begin
end q; //~ error closing-name
begin
end m.
