// Package prove decides whether two nodes of a graph are equal, by the cheapest
// means that works: truth tables over a common cut, SAT on a growing window, or
// exhaustive simulation of a narrow support.
package prove
