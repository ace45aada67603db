package miter

// Port is an input or an output, as the user's files have it.
type Port struct {
	// Name is the left file's name for the port, or empty.
	Name string
	// RightName and RightPosition identify the right file's matching port.
	RightName     string
	RightPosition int
	// Latch marks a cut latch: its state as an input, its next state as an output.
	Latch bool
}

// Named is a miter with its ports, in the left file's order. Latches follow the
// true inputs and outputs.
type Named struct {
	Miter
	// Inputs has an entry for each input of the graph, and Outputs for each pair.
	Inputs, Outputs []Port
	// Ready says that the miter came from one file.
	Ready bool
	// Reading is filled in only as the files are read.
	Reading Reading
}
