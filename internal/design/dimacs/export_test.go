package dimacs

var ReadFormula = readFormula
