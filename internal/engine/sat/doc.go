// Package sat is a small incremental CDCL solver, made for the many related
// queries of SAT sweeping.
//
// Each query names its scope: the variables that take part. A clause that
// mentions any other variable counts as satisfied, so a query costs what its
// scope costs, however much the solver holds. Unsat is always true of the whole
// formula. Sat is true of the clauses inside the scope, which for the Tseytin
// encoding of a whole cone means that the model extends to the circuit.
//
// With a log, a solver gives the hints of each clause that it learns, for a proof in LRAT.
// A replay finds those for the proof of another solver.
//
// Solvers share nothing, and the same calls give the same answers, models and
// counts on every machine.
package sat
