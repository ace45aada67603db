// Package sweep merges the equal nodes of a circuit, and so proves the outputs
// of a miter from the inside out.
//
// Simulation sorts the nodes into classes that may be equal. A round rebuilds
// the graph in topological order and asks a prover about each node and the
// leader of its class. A proof merges them; a refutation is a new pattern that
// splits the classes. The first pass is frugal, and is done again if that falls
// short. Budgets count operations, never time, so the result
// depends only on the input, the seed and the effort. So does the proof, if a record of it is kept.
package sweep
