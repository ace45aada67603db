// Package netlist is what the readers of all formats share: the [Circuit] that
// each returns, and the [Network] of named nets from which several build it.
package netlist

// Origin is what a reader knows of a file besides its text.
type Origin struct {
	Path string
	// Top is the top module, for a format that has modules. It may be empty.
	Top string
	// PlainCNF keeps every variable of a formula an input.
	PlainCNF bool
}
