// Package lut holds the one intermediate form of the exhaustive prover, a
// network of look-up tables with up to three inputs, and the passes that shrink it.
//
// A network asks one question: is there a word on which some alarm holds? Every
// pass returns a network whose alarms hold wherever the original's do.
package lut
