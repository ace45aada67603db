// Package survey forecasts what the one partitioning of a whole miter cannot: the
// cost of each group of outputs, and that of one run on the miter in one piece.
//
// Both come from probes. A probe fixes the first few of a list of inputs, and gives
// what is left to a solver. There is no bound on how many it fixes, so some probe
// always finishes. Probes that cover every value of their inputs are a proof.
package survey
