// Package proof records what the provers derive, and joins their records into one proof in LRAT.
//
// A prover adds steps to a [Writer], each a clause with the hints by which unit propagation shows it.
// The writer keeps them on disk, and at the end stores those that the conclusions need as a fragment,
// which says where each clause is last used. A [Linker] renames each fragment's variables and
// premises, and writes the whole. No step brings in a new variable.
//
// Nothing here is trusted: package lrat checks the result.
package proof
