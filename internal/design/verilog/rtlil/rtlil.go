// Package rtlil reads the text in which Yosys writes an elaborated design.
package rtlil

// Design is a top module and those under it.
type Design struct {
	Top     *Module
	Modules map[string]*Module
	// LosesZ says that this Yosys writes a constant of only x and z as all x.
	LosesZ bool
}

// Uses reports whether a module of the source is in the design, with any parameters.
func (d *Design) Uses(name string) bool {
	for _, m := range d.Modules {
		if m.Source == name {
			return true
		}
	}
	return false
}

// Bit is a bit of one of a module's wires, numbered from 0, or a constant.
type Bit int32

// The constants.
const (
	Zero Bit = -1 - iota
	One
	X
	Z
)

// IsWire reports whether b is no constant.
func (b Bit) IsWire() bool { return b >= 0 }

// Signal is some bits, the least significant first.
type Signal []Bit

// Attributes are those that matter. Line is one of the text that Yosys read, or 0.
type Attributes struct {
	Line          int
	Top, BlackBox bool
	// Local marks a variable of a function, or one that Yosys made up.
	Local bool
	Init  Signal
	// Block, CaseX, CaseZ, Floating and TwoState are the marks of package source.
	Block                            int
	CaseX, CaseZ, Floating, TwoState bool
	// Source is a module's name, without its parameters.
	Source string
}

// Module is one module, with its parameters filled in.
type Module struct {
	Attributes
	Wires []*Wire
	// Bits counts those of all the wires.
	Bits        int
	Memories    []*Memory
	Cells       []*Cell
	Processes   []*Process
	Connections []Assignment
}

// Wire is a vector. A name from the source starts with \, and one that Yosys made up with $.
type Wire struct {
	Attributes
	Name string
	// First is its least significant bit.
	First         Bit
	Width, Offset int
	// Ascending says that it is declared as [low:high].
	Ascending bool
	// Port counts from 1.
	Port          int
	Input, Output bool
}

// Index returns the source's index for one of the wire's bits.
func (w *Wire) Index(b Bit) int {
	if w.Ascending {
		return w.Offset + w.Width - 1 - int(b-w.First)
	}
	return w.Offset + int(b-w.First)
}

// Memory is an array that Yosys has not turned into wires.
type Memory struct {
	Attributes
	Name                string
	Width, Size, Offset int
}

// Cell is an operator, whose type starts with $, or an instance of a module.
type Cell struct {
	Attributes
	Type, Name       string
	ASigned, BSigned bool
	// Memory and Priority are for a cell that reads or fills one. Flavor is the kind of an assertion.
	Memory, Flavor string
	Priority       int
	Ports          []Port
}

// Port is a connection of a cell.
type Port struct {
	Name   string
	Signal Signal
}

// Port returns what a port is connected to, or nil.
func (c *Cell) Port(name string) Signal {
	for _, p := range c.Ports {
		if p.Name == name {
			return p.Signal
		}
	}
	return nil
}

// Assignment gives each bit of To the value of the same bit of From.
type Assignment struct{ To, From Signal }

// Process is an always or initial block. Its body assigns temporary wires, and
// its triggers copy those to the variables.
type Process struct {
	Attributes
	Body     Case
	Triggers []*Trigger
}

// Case is a branch. Its assignments come before its switches, and later ones win.
type Case struct {
	// Items is empty for the default.
	Items       []Signal
	Assignments []Assignment
	Switches    []*Switch
}

// Switch takes its first case that matches.
type Switch struct {
	Attributes
	Selector Signal
	Cases    []*Case
}

// Event is when a trigger fires.
type Event string

// The events that can be modelled.
const (
	Always  Event = "always"
	Initial Event = "init"
	Rising  Event = "posedge"
	Falling Event = "negedge"
)

// Trigger is what a process does on an event.
type Trigger struct {
	Event   Event
	Signal  Signal
	Updates []Assignment
	Writes  []Write
}

// Write stores the enabled bits of Data in a memory.
type Write struct {
	Memory                string
	Address, Data, Enable Signal
}
