// Package bdd has binary decision diagrams (Bryant, 1986), with what it takes
// to carry the range of a circuit from one cut to the next.
//
// A [Space] only grows, and its order of variables is fixed. [Space.Image]
// starts a new space with a better order, which also leaves the garbage behind.
package bdd
