if then else //~ tokens if then else
while do //~ tokens while do
