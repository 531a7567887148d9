module m;
var rows: char[][8][]; //~ tree (Declare rows char[][8][])
begin
end other. //~ tree Body other)
