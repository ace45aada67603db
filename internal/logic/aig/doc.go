// Package aig holds and-inverter graphs, the one form of a circuit that every
// algorithm here works on.
//
// Nodes are numbered in topological order: 0 is the constant, the inputs
// follow, and every gate comes after both of its fan-ins. So each traversal is
// a loop over node numbers, and none recurses on a circuit's depth.
package aig
