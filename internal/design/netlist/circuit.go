package netlist

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
)

// The limits on one file. They keep every offset and literal within 32 bits,
// and bound what a few lines of a file can make a reader allocate.
const (
	MaxFileSize = 1<<31 - 1
	MaxNodes    = 1 << 26
	MaxPorts    = 1 << 22
	// MaxFlatSize counts the nets, pins and cover entries that .subckt copies.
	MaxFlatSize = 1 << 27
)

// Circuit is one file's logic, with its latches cut.
type Circuit struct {
	// Graph has the true inputs first, then an input for each latch's state, and then one for each flag.
	Graph *aig.Graph
	// Outputs ends with AIGER's bad states. Constraints hold on every word that counts.
	Outputs, Constraints []aig.Lit
	// The names of the true inputs and of the outputs. An unnamed port has the
	// empty name. The readers give an entry for every port.
	InputNames, OutputNames []string
	Latches                 []Latch
	// Undefined has the outputs that can be x or z, and Flags the latches that can hold x.
	Undefined []Undefined
	Flags     []Flag
	// Boxes have the last of the true inputs and of the outputs.
	Boxes []Box
	Nets  miter.Nets
	// Lenient, if not nil, is the circuit as synthesis reads it, where that allows more than a simulator does.
	Lenient *Circuit
	// Parameters names those of [Origin.Parameters] that the top module has.
	Parameters []string
	// Assumptions lack their subject, as a reader's notices do.
	Assumptions []miter.Assumption
}

// Box is an instance whose logic is not compared. Its pins are ports of the circuit, named as in ram.addr[3].
type Box struct {
	Name, Module, Parameters string
	// Inputs are the circuit's, which the box drives.
	Inputs, Outputs Range
}

// Range is the positions from one up to another, which is not among them.
type Range struct{ From, To int }

// Undefined says where an output is x or z, so that its literal means nothing, and where it is z.
type Undefined struct {
	Output            int
	Unknown, Floating aig.Lit
}

// Flag is a second bit of state, which says that a latch holds x. It starts as 0.
type Flag struct {
	Latch int
	Next  aig.Lit
}

// TrueInputs returns the number of inputs that are no state.
func (c Circuit) TrueInputs() int { return c.Graph.Inputs() - len(c.Latches) - len(c.Flags) }

// Latch is one bit of state.
type Latch struct {
	Name    string
	Aliases []Alias
	Next    aig.Lit
	Reset   Reset
	Trigger Trigger
	// Clock is a true input or its complement, unless Trigger is [EveryStep] or [AnyChange].
	Clock aig.Lit
}

// Alias is another name for a latch, or for its complement.
type Alias struct {
	Name string
	// Instance says that it names the latch's cell, and not a net.
	Inverted, Instance bool
}

var madeUp = lazy.Regexp(`(^|[./])(_\d+_|n\d+|net\d+|U\d+|\$.*)(\[\d+\])?$`)

// IsMadeUp reports whether a name looks like a synthesis tool's, which another run would give to something else.
func IsMadeUp(name string) bool { return madeUp().MatchString(name) }

// Reset is a latch's first value.
type Reset uint8

// BLIF's "don't care" and "unknown" are both ResetUnknown. BENCH has no way to
// give a reset value, so its latches are ResetUnstated and agree with any.
const (
	ResetZero Reset = iota
	ResetOne
	ResetUnknown
	ResetUnstated
)

func (r Reset) String() string {
	return [...]string{"0", "1", "an unknown value", "an unstated value"}[r]
}

// Trigger says when a latch takes its next value.
type Trigger uint8

// A falling edge or a low level is written as the complement of the clock.
const (
	EveryStep Trigger = iota
	RisingEdge
	HighLevel
	// AnyChange is a transparent latch with several controls. Its next state is also its output.
	AnyChange
)

// LatchNames returns the name of each latch.
func (c Circuit) LatchNames() []string {
	names := make([]string, len(c.Latches))
	for i, latch := range c.Latches {
		names[i] = latch.Name
	}
	return names
}

// Known reports whether r is 0 or 1.
func (r Reset) Known() bool { return r == ResetZero || r == ResetOne }
