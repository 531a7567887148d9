module m;
var p, q: boolean[2]; r: integer; //~ tree (Declare p q boolean[2]) (Declare r integer)
begin
end m.
