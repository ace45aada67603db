package netlist

import (
	"sort"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Net numbers a wire of a network.
type Net = uint32

// Network is what BLIF and BENCH describe: cells on named nets, in any order.
type Network struct {
	names nameTable
	// copies names the nets past names, which come from flattened subcircuits.
	copies []networkCopy
	// Drivers has an entry for each net.
	Drivers []Cell
	// Pins holds the nets that each cell reads, and Tables their covers and truth tables.
	Pins   []Net
	Tables []byte
	// queue has the gates' names that are still to be looked up.
	queue []mention

	Inputs  []Net
	Outputs []Net
	Latches []NetworkLatch
	// Assumptions go to the circuit.
	Assumptions []miter.Assumption
}

type networkCopy struct {
	first Net
	names *nameTable
}

// NetworkLatch is a latch between the nets of a network.
type NetworkLatch struct {
	State, Next, Clock Net
	Reset              Reset
	Trigger            Trigger
	InvertClock        bool
	Line               int
}

// Span is a range of pins or of tables.
type Span struct{ Start, End uint32 }

// Cell is what drives a net.
type Cell struct {
	Function Function
	Invert   bool
	// Line is where the cell is, or where an undriven net is first used.
	Line        int32
	Pins, Table Span
}

// Function is what a cell computes.
type Function uint8

// The functions.
const (
	Undriven Function = iota
	Input
	LatchState
	Conjunction
	Disjunction
	Parity
	// Cover has rows of 0, 1 and -, each as long as the pins.
	Cover
	// Lookup has a 0 or 1 for each word on the pins, the first pin being the lowest bit.
	Lookup
)

// Reserve makes room in an empty network for about that many cells.
func (n *Network) Reserve(cells int) {
	nets := min(cells+cells/8, MaxNodes)
	n.names.reserve(nets)
	n.Drivers, n.Pins = make([]Cell, 0, nets), make([]Net, 0, 2*nets)
}

// Net returns the net of a name, which it adds if it is new.
func (n *Network) Net(name []byte, line int) Net {
	return n.hashedNet(name, hashName(name), int32(line))
}

func (n *Network) hashedNet(name []byte, hash uint32, line int32) Net {
	id := n.names.number(name, hash)
	if int(id) == len(n.Drivers) {
		n.Drivers = append(Doubled(n.Drivers, 1), Cell{Line: line})
	}
	return id
}

// NetName returns a net's name in the model that it comes from.
func (n *Network) NetName(id Net) string {
	if later := sort.Search(len(n.copies), func(i int) bool { return n.copies[i].first > id }); later > 0 {
		copied := n.copies[later-1]
		return string(copied.names.name(id - copied.first))
	}
	return string(n.names.name(id))
}

// Reads returns the pins of a net's driver.
func (n *Network) Reads(id Net) []Net {
	pins := n.Drivers[id].Pins
	return n.Pins[pins.Start:pins.End]
}

// IsInput reports whether a net is an input.
func (n *Network) IsInput(id Net) bool { return n.Drivers[id].Function == Input }

func (n *Network) drive(id Net, driver Cell) error {
	if earlier := n.Drivers[id]; earlier.Function != Undriven {
		return scan.At(int(driver.Line), "net %s has two drivers; the other is on line %d", scan.Quote(n.NetName(id)), earlier.Line)
	}
	n.Drivers[id] = driver
	return nil
}

// Join drives one net by another.
func (n *Network) Join(from, to Net, line int) error {
	n.Pins = append(Doubled(n.Pins, 1), from)
	end := uint32(len(n.Pins))
	return n.drive(to, Cell{Function: Conjunction, Line: int32(line), Pins: Span{end - 1, end}})
}

// AddInput declares an input.
func (n *Network) AddInput(name []byte, line int) error {
	id := n.Net(name, line)
	n.Inputs = append(n.Inputs, id)
	return n.drive(id, Cell{Function: Input, Line: int32(line)})
}

// AddOutput declares an output.
func (n *Network) AddOutput(name []byte, line int) {
	n.Outputs = append(n.Outputs, n.Net(name, line))
}

// AddLatch declares a latch, which drives its state.
func (n *Network) AddLatch(latch NetworkLatch) error {
	n.Latches = append(n.Latches, latch)
	return n.drive(latch.State, Cell{Function: LatchState, Line: int32(latch.Line)})
}

// Include copies part into n, with its inputs undriven, and returns its first net.
func (n *Network) Include(part *Network) Net {
	first, pins, tables := Net(len(n.Drivers)), uint32(len(n.Pins)), uint32(len(n.Tables))
	if len(part.Drivers) > 0 {
		n.copies = append(Doubled(n.copies, 1), networkCopy{first, &part.names})
	}
	n.Drivers, n.Pins = Doubled(n.Drivers, len(part.Drivers)), Doubled(n.Pins, len(part.Pins))
	n.Tables = append(Doubled(n.Tables, len(part.Tables)), part.Tables...)
	for _, pin := range part.Pins {
		n.Pins = append(n.Pins, first+pin)
	}
	for _, driver := range part.Drivers {
		driver.Pins = Span{pins + driver.Pins.Start, pins + driver.Pins.End}
		driver.Table = Span{tables + driver.Table.Start, tables + driver.Table.End}
		if driver.Function == Input {
			driver.Function = Undriven
		}
		n.Drivers = append(n.Drivers, driver)
	}
	for _, latch := range part.Latches {
		latch.State, latch.Next, latch.Clock = first+latch.State, first+latch.Next, first+latch.Clock
		n.Latches = append(n.Latches, latch)
	}
	return first
}
